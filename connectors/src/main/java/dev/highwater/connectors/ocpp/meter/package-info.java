/** Internal: meter values and device clocks, as chargers really send them. */
@NullMarked
package dev.highwater.connectors.ocpp.meter;

import org.jspecify.annotations.NullMarked;
