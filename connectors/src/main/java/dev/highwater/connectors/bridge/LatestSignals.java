package dev.highwater.connectors.bridge;

import dev.highwater.avro.DrSignal;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Start;
import dev.highwater.schemas.topic.Topics;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;

/** Of each DR signal that has not ended, the version issued last, cancelled or not. Kept current from the topic. */
public final class LatestSignals implements AutoCloseable {
    private static final Duration SWEEP_PAUSE = Duration.ofMinutes(1);

    private final Map<String, DrSignal> byId = new ConcurrentSkipListMap<>();
    private final InstantSource clock;
    private final Follower follower;
    private volatile Instant nextSweep = Instant.MIN;

    public LatestSignals(Cluster cluster, InstantSource clock) {
        this.clock = clock;
        follower = Follower.start(cluster, Topics.DR_SIGNALS, Start.beginning(), record -> {
            if (record.value() != null) {
                observe(record.value());
            }
        });
    }

    /** Throws a {@code ClusterException} if what was sent before the start cannot be read in time. */
    public void awaitLoaded(Duration timeout) {
        follower.awaitCaughtUp(timeout);
    }

    public Optional<DrSignal> find(String signalId) {
        return Optional.ofNullable(byId.get(signalId)).filter(signal -> !hasEnded(signal));
    }

    /** In order of id. */
    public List<DrSignal> all() {
        return byId.values().stream().filter(signal -> !hasEnded(signal)).toList();
    }

    /** Sends each as its id's newest version, even within one millisecond or after a sender whose clock runs fast. */
    public void send(List<DrSignal> signals, Deliveries deliveries) {
        List<DrSignal> dated = signals.stream().map(this::asNewest).toList();
        deliveries.send(Topics.DR_SIGNALS, dated);
        dated.forEach(this::observe);
    }

    private DrSignal asNewest(DrSignal signal) {
        DrSignal before = byId.get(signal.getSignalId());
        return before == null || signal.getIssuedAt().isAfter(before.getIssuedAt())
                ? signal
                : DrSignal.newBuilder(signal)
                        .setIssuedAt(before.getIssuedAt().plusMillis(1))
                        .build();
    }

    /** A version that has ended still ousts those before it. */
    private void observe(DrSignal signal) {
        byId.compute(signal.getSignalId(), (id, old) -> {
            DrSignal newest = old != null && old.getIssuedAt().isAfter(signal.getIssuedAt()) ? old : signal;
            return hasEnded(newest) ? null : newest;
        });
        Instant now = clock.instant();
        if (now.isAfter(nextSweep)) {
            nextSweep = now.plus(SWEEP_PAUSE);
            byId.values().removeIf(this::hasEnded);
        }
    }

    private boolean hasEnded(DrSignal signal) {
        return !signal.getEnd().isAfter(clock.instant());
    }

    @Override
    public void close() {
        follower.close();
    }
}
