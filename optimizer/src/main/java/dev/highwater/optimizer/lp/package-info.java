/** Internal: linear programs on OR-Tools. */
@NullMarked
package dev.highwater.optimizer.lp;

import org.jspecify.annotations.NullMarked;
