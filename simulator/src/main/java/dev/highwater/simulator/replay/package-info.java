/** Internal: simulated cars, chargers and a building in a closed loop with a controller. */
@NullMarked
package dev.highwater.simulator.replay;

import org.jspecify.annotations.NullMarked;
