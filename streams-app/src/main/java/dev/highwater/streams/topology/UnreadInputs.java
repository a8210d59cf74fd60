package dev.highwater.streams.topology;

import dev.highwater.streams.format.StoredFormat;
import java.util.HexFormat;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Records whose schema the registry could not supply, in their order, until it can. */
final class UnreadInputs {
    /** One waiting record. */
    record Waiting(
            Origin origin, long arrivalMillis, @Nullable ReplayStamp stamp) {}

    static final StoredFormat<Waiting> FORMAT = new StoredFormat<>(Waiting.class);

    private final KeyValueStore<String, byte[]> store;
    private long first;
    private long next;

    UnreadInputs(KeyValueStore<String, byte[]> store) {
        this.store = store;
        try (KeyValueIterator<String, byte[]> rising = store.all();
                KeyValueIterator<String, byte[]> falling = store.reverseAll()) {
            if (rising.hasNext()) {
                first = HexFormat.fromHexDigitsToLong(rising.peekNextKey());
                next = HexFormat.fromHexDigitsToLong(falling.peekNextKey()) + 1;
            }
        }
    }

    long size() {
        return next - first;
    }

    void add(Waiting waiting) {
        store.put(StoreNames.sequenceKey(next++), FORMAT.encode(waiting));
    }

    Waiting oldest() {
        return FORMAT.decode(store.get(StoreNames.sequenceKey(first)));
    }

    void removeOldest() {
        store.put(StoreNames.sequenceKey(first++), null);
    }
}
