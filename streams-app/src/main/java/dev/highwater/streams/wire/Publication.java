package dev.highwater.streams.wire;

import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.topic.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A value and the topic that it belongs on. */
public record Publication<V extends SpecificRecord>(Topic<V> topic, V value) {
    public @Nullable String key() {
        return topic.keyOf(value);
    }

    public byte[] encode(Cluster cluster) {
        return cluster.serde(topic).encode(value);
    }
}
