/** Internal: what the gateway counts. */
@NullMarked
package dev.highwater.connectors.ocpp.metrics;

import org.jspecify.annotations.NullMarked;
