/** Internal: what the wires, the transformer and the grid's signals leave for charging. */
@NullMarked
package dev.highwater.optimizer.grid;

import org.jspecify.annotations.NullMarked;
