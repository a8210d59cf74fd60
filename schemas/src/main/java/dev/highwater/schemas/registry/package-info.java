/** Public API: a client for the Confluent Schema Registry's REST API. */
@NullMarked
package dev.highwater.schemas.registry;

import org.jspecify.annotations.NullMarked;
