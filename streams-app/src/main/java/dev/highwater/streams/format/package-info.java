/** Internal: Java records as versioned Avro bytes that need no registry. */
@NullMarked
package dev.highwater.streams.format;

import org.jspecify.annotations.NullMarked;
