/** Internal: the WebSocket server that chargers connect to. */
@NullMarked
package dev.highwater.connectors.ocpp.server;

import org.jspecify.annotations.NullMarked;
