/** Internal: memory and state over a simulated year. */
@NullMarked
package dev.highwater.benchmarks.soak;

import org.jspecify.annotations.NullMarked;
