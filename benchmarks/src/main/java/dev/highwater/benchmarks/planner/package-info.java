/** Internal: the cost of one plan, beside the published model's. */
@NullMarked
package dev.highwater.benchmarks.planner;

import org.jspecify.annotations.NullMarked;
