/** Internal: health checks and the meters for Prometheus. */
@NullMarked
package dev.highwater.streams.metrics;

import org.jspecify.annotations.NullMarked;
