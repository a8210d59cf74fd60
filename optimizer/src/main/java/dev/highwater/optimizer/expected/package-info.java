/** Internal: the {@code expected-value} planner. */
@NullMarked
package dev.highwater.optimizer.expected;

import org.jspecify.annotations.NullMarked;
