/** Internal: the simple rules that planners are measured against. They ignore the bill. */
@NullMarked
package dev.highwater.optimizer.baseline;

import org.jspecify.annotations.NullMarked;
