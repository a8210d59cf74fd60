/** Internal: what has been seen of cars, chargers and meters, as it is stored within the state parts. */
@NullMarked
package dev.highwater.optimizer.evidence;

import org.jspecify.annotations.NullMarked;
