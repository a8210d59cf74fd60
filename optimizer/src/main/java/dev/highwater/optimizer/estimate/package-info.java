/** Internal: what cars and the building are really doing, worked out from late, partial and wrong readings. */
@NullMarked
package dev.highwater.optimizer.estimate;

import org.jspecify.annotations.NullMarked;
