/** Internal: which chargers and drivers get in. */
@NullMarked
package dev.highwater.connectors.ocpp.access;

import org.jspecify.annotations.NullMarked;
