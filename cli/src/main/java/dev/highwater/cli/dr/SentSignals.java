package dev.highwater.cli.dr;

import dev.highwater.avro.DrSignal;
import dev.highwater.cli.ClusterOptions;
import dev.highwater.inputs.text.Words;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Start;
import dev.highwater.schemas.topic.Topics;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The version in force of every signal that the topic still holds. */
final class SentSignals {
    private final Map<String, DrSignal> byId = new ConcurrentHashMap<>();

    private SentSignals() {}

    static SentSignals in(Cluster cluster) {
        SentSignals sent = new SentSignals();
        try (Follower follower = Follower.start(cluster, Topics.DR_SIGNALS, Start.beginning(), record -> {
            DrSignal signal = record.value();
            if (signal != null) {
                sent.byId.merge(
                        signal.getSignalId(),
                        signal,
                        (old, next) -> next.getIssuedAt().isBefore(old.getIssuedAt()) ? old : next);
            }
        })) {
            follower.awaitCaughtUp(ClusterOptions.READ_TIMEOUT);
        }
        return sent;
    }

    Optional<DrSignal> find(String id) {
        return Optional.ofNullable(byId.get(id));
    }

    /** Those in force or ahead, earliest first. */
    List<DrSignal> standing(Instant now) {
        return byId.values().stream()
                .filter(signal -> !signal.getCancelled() && signal.getEnd().isAfter(now))
                .sorted(Comparator.comparing(DrSignal::getStart).thenComparing(DrSignal::getSignalId))
                .toList();
    }

    /** An issue time that outranks the signal's earlier versions, even if their sender's clock ran ahead of ours. */
    Instant nextIssue(String id, Instant now) {
        return find(id).map(earlier -> earlier.getIssuedAt().plusMillis(1))
                .filter(now::isBefore)
                .orElse(now.truncatedTo(ChronoUnit.MILLIS));
    }

    static String target(DrSignal signal) {
        return Words.printable(
                signal.getSiteId() != null ? "site " + signal.getSiteId() : "group " + signal.getGroup());
    }

    static String limit(DrSignal signal) {
        String value = Double.isFinite(signal.getValue()) ? Words.plain(signal.getValue()) : "?";
        return switch (signal.getKind()) {
            case SITE_CAP -> "site capped at " + value + " kW";
            case CHARGING_CAP -> "charging capped at " + value + " kW";
            case SHED -> "shed " + value + " kW";
            case LEVEL -> "level " + value;
            case UNKNOWN -> "of an unknown kind";
        };
    }
}
