/** Internal: the part of the Confluent Schema Registry's REST API that Avro clients use, kept in one file. */
@NullMarked
package dev.highwater.embedded.registry;

import org.jspecify.annotations.NullMarked;
