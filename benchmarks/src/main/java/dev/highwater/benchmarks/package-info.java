/** Internal: what several benchmarks share. */
@NullMarked
package dev.highwater.benchmarks;

import org.jspecify.annotations.NullMarked;
