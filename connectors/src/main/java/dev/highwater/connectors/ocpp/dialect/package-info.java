/** Internal: the messages of each OCPP version. */
@NullMarked
package dev.highwater.connectors.ocpp.dialect;

import org.jspecify.annotations.NullMarked;
