/** Internal: from a setpoint to charging profiles. */
@NullMarked
package dev.highwater.connectors.ocpp.profile;

import org.jspecify.annotations.NullMarked;
