/** Public API: the records on Highwater's topics, generated from the Avro IDL. */
@NullMarked
package dev.highwater.avro;

import org.jspecify.annotations.NullMarked;
