package dev.highwater.streams.topology;

import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.event.Prices;
import dev.highwater.optimizer.grid.PublishedPrices;
import dev.highwater.streams.format.StoredFormat;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The latest version of every DR signal, and the prices of every audience, for as long as they matter. A site that
 * joins a group reads up here what it missed.
 */
final class Bulletins {
    /** As long as a controller remembers a signal, so that an older version cannot bring it back. */
    private static final Duration REMEMBERED = Duration.ofDays(2);

    private static final String SIGNAL = "signal/";
    private static final String MEMBER = "signals-of/";
    private static final String PRICES = "prices-of/";

    static final StoredFormat<Envelope.Signal> SIGNALS = new StoredFormat<>(Envelope.Signal.class);
    static final StoredFormat<Prices> TIMELINES = new StoredFormat<>(Prices.class);

    private final KeyValueStore<String, byte[]> store;
    private String prunedUpTo = "";

    Bulletins(KeyValueStore<String, byte[]> store) {
        this.store = store;
    }

    Envelope.@Nullable Signal latest(String signalId) {
        byte[] bytes = store.get(SIGNAL + signalId);
        return bytes == null ? null : SIGNALS.decode(bytes);
    }

    /** The later issue wins; of two issued at once, a cancellation, and otherwise the one that came last. */
    static boolean replaces(Envelope.Signal version, Envelope.Signal known) {
        int order = version.signal().issuedAt().compareTo(known.signal().issuedAt());
        return order > 0 || (order == 0 && !known.signal().cancelled() && !known.equals(version));
    }

    void post(Envelope.Signal version, Envelope.@Nullable Signal replaced) {
        byte[] bytes = SIGNALS.encode(version);
        store.put(SIGNAL + version.signal().id(), bytes);
        if (replaced != null && replaced.audience().group()) {
            store.put(
                    MEMBER + replaced.audience().keyPrefix() + replaced.signal().id(), null);
        }
        if (version.audience().group()) {
            store.put(MEMBER + version.audience().keyPrefix() + version.signal().id(), bytes);
        }
    }

    List<DrSignal> signalsOf(Audience group) {
        List<DrSignal> signals = new ArrayList<>();
        StoreNames.scan(
                store,
                MEMBER + group.keyPrefix(),
                (key, bytes) -> signals.add(SIGNALS.decode(bytes).signal()));
        return signals;
    }

    void post(Prices prices, Audience audience, Instant arrival) {
        List<Prices.Interval> timeline = PublishedPrices.merged(pricesOf(audience), prices, arrival);
        store.put(PRICES + audience.keyPrefix(), timeline.isEmpty() ? null : TIMELINES.encode(Prices.of(timeline)));
    }

    void forgetPrices(Audience audience) {
        store.put(PRICES + audience.keyPrefix(), null);
    }

    List<Prices.Interval> pricesOf(Audience audience) {
        byte[] bytes = store.get(PRICES + audience.keyPrefix());
        return bytes == null ? List.of() : TIMELINES.decode(bytes).intervals();
    }

    /** Looks at the next few entries, going round, and deletes those that no longer matter. */
    void prune(Instant now, int most) {
        List<KeyValue<String, byte[]>> looked = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> entries = store.range(prunedUpTo, null)) {
            while (entries.hasNext() && looked.size() < most) {
                looked.add(entries.next());
            }
            prunedUpTo = entries.hasNext() ? entries.peekNextKey() : "";
        }
        looked.stream()
                .filter(entry -> lastMoment(entry).isBefore(now.minus(REMEMBERED)))
                .forEach(entry -> store.put(entry.key, null));
    }

    private static Instant lastMoment(KeyValue<String, byte[]> entry) {
        if (entry.key.startsWith(PRICES)) {
            List<Prices.Interval> timeline = TIMELINES.decode(entry.value).intervals();
            return timeline.get(timeline.size() - 1).end();
        }
        DrSignal signal = SIGNALS.decode(entry.value).signal();
        return Collections.max(List.of(signal.end(), signal.issuedAt()));
    }
}
