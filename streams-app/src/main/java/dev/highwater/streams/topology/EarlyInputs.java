package dev.highwater.streams.topology;

import dev.highwater.streams.format.StoredFormat;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.streams.state.KeyValueStore;

/** Events of sites that have no configuration yet. They wait a while, in their order, and within bounds. */
final class EarlyInputs {
    static final Duration PATIENCE = Duration.ofMinutes(5);
    static final int MOST_PER_SITE = 10_000;
    private static final int MOST_PER_TASK = 100_000;
    private static final long MOST_BYTES_PER_TASK = 64 << 20;

    /** One waiting event. */
    record Early(String siteId, Envelope envelope, Instant arrival, Instant heldAt) {}

    static final StoredFormat<Early> FORMAT = new StoredFormat<>(Early.class);

    private record Ticket(String siteId, Instant heldAt, int bytes) {}

    private final KeyValueStore<String, byte[]> store;
    private final NavigableMap<Long, Ticket> tickets = new TreeMap<>();
    private final Map<String, Deque<Long>> bySite = new HashMap<>();
    private long bytes;

    EarlyInputs(KeyValueStore<String, byte[]> store) {
        this.store = store;
        StoreNames.scan(
                store, "", (key, value) -> index(HexFormat.fromHexDigitsToLong(key), FORMAT.decode(value), value));
    }

    /** False when there is no room. */
    boolean hold(Early early) {
        Deque<Long> waiting = bySite.get(early.siteId());
        if (tickets.size() >= MOST_PER_TASK
                || bytes >= MOST_BYTES_PER_TASK
                || (waiting != null && waiting.size() >= MOST_PER_SITE)) {
            return false;
        }
        long sequence = tickets.isEmpty() ? 0 : tickets.lastKey() + 1;
        byte[] value = FORMAT.encode(early);
        store.put(StoreNames.sequenceKey(sequence), value);
        index(sequence, early, value);
        return true;
    }

    void release(String siteId, Consumer<Early> receiver) {
        while (bySite.containsKey(siteId)) {
            receiver.accept(takeOldest(siteId));
        }
    }

    /** Gives up on at most {@code most} events that have waited too long. */
    void expire(Instant now, int most, Consumer<Early> receiver) {
        for (int i = 0; i < most && !tickets.isEmpty(); i++) {
            Ticket oldest = tickets.firstEntry().getValue();
            if (now.isBefore(oldest.heldAt().plus(PATIENCE))) {
                return;
            }
            receiver.accept(takeOldest(oldest.siteId()));
        }
    }

    private void index(long sequence, Early early, byte[] value) {
        tickets.put(sequence, new Ticket(early.siteId(), early.heldAt(), value.length));
        bySite.computeIfAbsent(early.siteId(), id -> new ArrayDeque<>(1)).add(sequence);
        bytes += value.length;
    }

    private Early takeOldest(String siteId) {
        Deque<Long> waiting = Objects.requireNonNull(bySite.get(siteId));
        long sequence = waiting.removeFirst();
        if (waiting.isEmpty()) {
            bySite.remove(siteId);
        }
        bytes -= Objects.requireNonNull(tickets.remove(sequence)).bytes();
        return FORMAT.decode(store.delete(StoreNames.sequenceKey(sequence)));
    }
}
