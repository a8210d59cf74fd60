/** Internal: the flaws of real cars, chargers, meters and mains, for the backtest and the virtual chargers alike. */
@NullMarked
package dev.highwater.simulator.field;

import org.jspecify.annotations.NullMarked;
