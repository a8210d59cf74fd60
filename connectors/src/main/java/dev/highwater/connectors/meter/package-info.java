/** Internal: from a meter's values to readings in Kafka, whichever protocol brought them. */
@NullMarked
package dev.highwater.connectors.meter;

import org.jspecify.annotations.NullMarked;
