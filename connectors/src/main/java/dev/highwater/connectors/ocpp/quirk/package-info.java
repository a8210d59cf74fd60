/** Internal: how charger models depart from the standard. */
@NullMarked
package dev.highwater.connectors.ocpp.quirk;

import org.jspecify.annotations.NullMarked;
