package dev.highwater.schemas.topic;

import dev.highwater.schemas.serde.AvroCodec;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** One of Highwater's {@link Topics}: its name before any prefix, its value type, its key and its retention. */
public final class Topic<V extends SpecificRecord> {
    private final String name;
    private final Class<V> type;
    private final Function<V, @Nullable String> key;
    private final Retention retention;

    Topic(String name, Class<V> type, Function<V, @Nullable String> key, Retention retention) {
        this.name = name;
        this.type = type;
        this.key = key;
        this.retention = retention;
    }

    /** The name without a prefix, such as {@code setpoints}. */
    public String name() {
        return name;
    }

    public Class<V> type() {
        return type;
    }

    /** The value's schema as it is registered. */
    public Schema schema() {
        return AvroCodec.of(type).schema();
    }

    /** The key that {@code value} is published under; null when it names none. */
    public @Nullable String keyOf(V value) {
        return key.apply(value);
    }

    public Retention retention() {
        return retention;
    }

    @Override
    public String toString() {
        return name;
    }
}
