package dev.highwater.schemas.client;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One record read from a topic.
 *
 * @param value null when the record removes its key
 * @param timestamp Kafka's; on topics that Highwater created, when the broker stored the record
 */
public record Received<V>(@Nullable String key, @Nullable V value, Instant timestamp, int partition, long offset) {}
