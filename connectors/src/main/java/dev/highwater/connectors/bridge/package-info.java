/** Internal: what the OpenADR client, the HTTP writes and the meter bridges share. */
@NullMarked
package dev.highwater.connectors.bridge;

import org.jspecify.annotations.NullMarked;
