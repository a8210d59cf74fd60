/** Internal: the options and roles of the HTTP guard, the HTTP writes, the MQTT bridge and the OpenADR client. */
@NullMarked
package dev.highwater.cli.bridges;

import org.jspecify.annotations.NullMarked;
