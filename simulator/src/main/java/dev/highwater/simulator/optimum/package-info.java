/** Internal: the best that perfect foresight could have done. */
@NullMarked
package dev.highwater.simulator.optimum;

import org.jspecify.annotations.NullMarked;
