/**
 * Public API: the records on Highwater's topics, generated from the Avro IDL. The generator does not mark which fields
 * may be null; each field's documentation says.
 */
@NullUnmarked
package dev.highwater.avro;

import org.jspecify.annotations.NullUnmarked;
