/** Internal: a Kafka broker that runs inside the process, on loopback only. */
@NullMarked
package dev.highwater.embedded;

import org.jspecify.annotations.NullMarked;
