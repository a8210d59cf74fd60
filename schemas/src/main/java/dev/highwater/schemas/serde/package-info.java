/** Public API: Avro in Confluent's wire format, as bare bytes, and as plain JSON. */
@NullMarked
package dev.highwater.schemas.serde;

import org.jspecify.annotations.NullMarked;
