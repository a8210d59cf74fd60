/** Internal: the HTTP routes that write to the input topics. */
@NullMarked
package dev.highwater.connectors.ingest;

import org.jspecify.annotations.NullMarked;
