package dev.highwater.connectors.openadr;

import dev.highwater.avro.OpenAdrEventProgress;
import dev.highwater.avro.OpenAdrSiteLoad;
import dev.highwater.avro.OpenAdrSitePrices;
import dev.highwater.avro.OpenAdrState;
import dev.highwater.connectors.bridge.Deliveries;
import dev.highwater.schemas.topic.Topics;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** What one connection remembers between restarts, written through to its topic. */
final class VenState {
    /** Entries of one kind, by the id of their site or event. */
    static final class Shelf<T> {
        private final Map<String, T> entries = new TreeMap<>();
        private final String keyPrefix;
        private final Deliveries deliveries;

        private Shelf(String keyPrefix, Class<T> type, Map<String, OpenAdrState> stored, Deliveries deliveries) {
            this.keyPrefix = keyPrefix;
            this.deliveries = deliveries;
            stored.forEach((key, state) -> {
                if (key.startsWith(keyPrefix) && type.isInstance(state.getEntry())) {
                    entries.put(key.substring(keyPrefix.length()), type.cast(state.getEntry()));
                }
            });
        }

        Optional<T> find(String id) {
            return Optional.ofNullable(entries.get(id));
        }

        Set<String> ids() {
            return Set.copyOf(entries.keySet());
        }

        Map<String, T> all() {
            return Collections.unmodifiableMap(entries);
        }

        /** Remembered in this process even if Kafka then fails to store it. */
        void put(String id, T entry) {
            entries.put(id, entry);
            deliveries.send(Topics.OPENADR_STATE, List.of(new OpenAdrState(keyPrefix + id, entry)));
        }

        void remove(String id) {
            deliveries.remove(Topics.OPENADR_STATE, keyPrefix + id);
            entries.remove(id);
        }
    }

    final Shelf<OpenAdrSitePrices> prices;
    final Shelf<OpenAdrSiteLoad> loads;
    final Shelf<OpenAdrEventProgress> events;

    VenState(String connection, Map<String, OpenAdrState> stored, Deliveries deliveries) {
        prices = new Shelf<>(connection + "/prices/", OpenAdrSitePrices.class, stored, deliveries);
        loads = new Shelf<>(connection + "/load/", OpenAdrSiteLoad.class, stored, deliveries);
        events = new Shelf<>(connection + "/event/", OpenAdrEventProgress.class, stored, deliveries);
    }

    /** Begins the event's record, if this is the first that is seen of it. */
    OpenAdrEventProgress progress(String eventId, Instant now) {
        return events.find(eventId).orElseGet(() -> {
            OpenAdrEventProgress fresh = new OpenAdrEventProgress(now, Map.of());
            events.put(eventId, fresh);
            return fresh;
        });
    }

    /** Drops the records of events that are gone, once no report of theirs could be sent again should they return. */
    void forgetEventsOtherThan(Set<String> listedIds, Instant now) {
        long cutoffMs = now.minus(Reporter.CATCH_UP).toEpochMilli();
        Map.copyOf(events.all()).forEach((id, progress) -> {
            boolean recent = progress.getFirstSeen().toEpochMilli() > cutoffMs
                    || progress.getReportedUntilMs().values().stream().anyMatch(dueMs -> dueMs > cutoffMs);
            if (!recent && !listedIds.contains(id)) {
                events.remove(id);
            }
        });
    }
}
