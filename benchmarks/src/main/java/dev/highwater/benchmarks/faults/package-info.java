/** Internal: faults injected into real processes, and the audit after each. */
@NullMarked
package dev.highwater.benchmarks.faults;

import org.jspecify.annotations.NullMarked;
