package dev.highwater.connectors.ingest;

import dev.highwater.avro.DrSignal;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The latest version of each signal that has not ended. A change must be dated after it, and a cancellation repeat it. */
final class KnownSignals {
    private final InstantSource clock;
    private final Map<String, Map<Address, DrSignal>> byId = new HashMap<>();
    private final Map<String, Instant> lastIssued = new HashMap<>();
    private Instant nextSweep = Instant.MIN;

    KnownSignals(InstantSource clock) {
        this.clock = clock;
    }

    synchronized void observe(DrSignal signal) {
        Comparator<DrSignal> byIssue = Comparator.comparing(DrSignal::getIssuedAt);
        byId.computeIfAbsent(signal.getSignalId(), id -> new HashMap<>())
                .merge(Address.of(signal), signal, (old, fresh) -> byIssue.compare(old, fresh) > 0 ? old : fresh);
        lastIssued.merge(signal.getSignalId(), signal.getIssuedAt(), (old, fresh) -> old.isAfter(fresh) ? old : fresh);
        Instant now = clock.instant();
        if (now.isAfter(nextSweep)) {
            byId.values()
                    .forEach(versions -> versions.values()
                            .removeIf(version -> version.getEnd().isBefore(now)));
            byId.values().removeIf(Map::isEmpty);
            lastIssued.keySet().retainAll(byId.keySet());
            nextSweep = now.plusSeconds(1);
        }
    }

    /** The signal as it stands for whoever has one of these addresses. */
    synchronized Optional<DrSignal> find(String signalId, Collection<Address> addresses) {
        return byId.getOrDefault(signalId, Map.of()).values().stream()
                .filter(signal -> addresses.contains(Address.of(signal)))
                .max(Comparator.comparing(DrSignal::getIssuedAt))
                .filter(signal -> signal.getEnd().isAfter(clock.instant()));
    }

    /** The signal dated after every version before it, even within one millisecond or when a sender's clock runs fast. */
    synchronized DrSignal asNewest(DrSignal signal) {
        Instant issuedAt = lastIssued.merge(
                signal.getSignalId(),
                signal.getIssuedAt(),
                (last, now) -> now.isAfter(last) ? now : last.plusMillis(1));
        return DrSignal.newBuilder(signal).setIssuedAt(issuedAt).build();
    }
}
