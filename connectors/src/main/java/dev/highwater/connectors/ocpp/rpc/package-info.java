/** Internal: OCPP-J framing and calls. */
@NullMarked
package dev.highwater.connectors.ocpp.rpc;

import org.jspecify.annotations.NullMarked;
