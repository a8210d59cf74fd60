/** Internal: the benchmark of one OCPP gateway. */
@NullMarked
package dev.highwater.benchmarks.gateway;

import org.jspecify.annotations.NullMarked;
