/** Public API: the OCPP gateway, which turns chargers' messages into telemetry and setpoints into charging profiles. */
@NullMarked
package dev.highwater.connectors.ocpp;

import org.jspecify.annotations.NullMarked;
