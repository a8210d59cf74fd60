/** Internal: the Kafka Streams topology that hosts each site's controller. */
@NullMarked
package dev.highwater.streams.topology;

import org.jspecify.annotations.NullMarked;
