/** Internal: building meters on MQTT. */
@NullMarked
package dev.highwater.connectors.mqtt;

import org.jspecify.annotations.NullMarked;
