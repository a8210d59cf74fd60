/** Internal: what is plugged in where, and the telemetry that says so. */
@NullMarked
package dev.highwater.connectors.ocpp.session;

import org.jspecify.annotations.NullMarked;
