/** Internal: one controller under the load of a large fleet. */
@NullMarked
package dev.highwater.benchmarks.fleet;

import org.jspecify.annotations.NullMarked;
