/** Internal: what the OpenADR client, the HTTP writes and the MQTT bridge share. */
@NullMarked
package dev.highwater.connectors.bridge;

import org.jspecify.annotations.NullMarked;
