/** Internal: the last word on every setpoint. It trusts neither the planner nor the allocator. */
@NullMarked
package dev.highwater.optimizer.safety;

import org.jspecify.annotations.NullMarked;
