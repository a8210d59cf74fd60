package dev.highwater.connectors.openadr;

import dev.highwater.avro.DrKind;
import dev.highwater.avro.DrSignal;
import dev.highwater.connectors.bridge.Fingerprint;
import dev.highwater.connectors.bridge.ForeignText;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Names one connection's signals, and works out what must be sent to make the topic match the events. */
public final class SignalLedger {
    /** Begins the id of every signal that comes from OpenADR. */
    public static final String ID_PREFIX = "openadr:";

    private static final int READABLE_ID_LENGTH = 60;

    /** Send {@code updates} first, so that no limit lapses while it is being replaced. */
    record Changes(List<DrSignal> updates, List<DrSignal> cancellations) {}

    /** Where a signal stands from now on. A limit in force keeps its id however its past start or its end moves. */
    private record Place(String eventPrefix, @Nullable String siteId, DrKind kind, Instant start) {}

    private final String prefix;

    SignalLedger(String connection) {
        this.prefix = ID_PREFIX + connection + ":";
    }

    /**
     * Compares the topic with the winning claims.
     *
     * @param doubtfulEventIds events whose signals must not be cancelled, because what they ask now is unknown
     */
    Changes changes(
            List<DrSignal> published,
            Map<String, List<Claim>> claimsBySite,
            Set<String> doubtfulEventIds,
            Horizon horizon) {
        Instant now = horizon.now();
        List<DrSignal> live = published.stream()
                .filter(signal -> signal.getSignalId().startsWith(prefix) && !signal.getCancelled())
                .toList();
        Map<Place, DrSignal> byPlace = new HashMap<>();
        live.forEach(signal -> byPlace.putIfAbsent(place(signal, now), signal));

        List<DrSignal> updates = new ArrayList<>();
        Set<String> wantedIds = new HashSet<>();
        claimsBySite.forEach((siteId, claims) -> {
            for (Claim claim : claims) {
                DrSignal wanted = signal(siteId, claim, horizon);
                DrSignal present = byPlace.get(place(wanted, now));
                if (present != null) {
                    wanted.setSignalId(present.getSignalId());
                    wanted.setStart(present.getStart());
                    wanted.setIssuedAt(present.getIssuedAt());
                }
                wantedIds.add(wanted.getSignalId());
                if (!wanted.equals(present)) {
                    updates.add(DrSignal.newBuilder(wanted).setIssuedAt(now).build());
                }
            }
        });
        Set<String> spared = doubtfulEventIds.stream().map(this::eventPrefix).collect(Collectors.toSet());
        List<DrSignal> cancellations = live.stream()
                .filter(signal -> !wantedIds.contains(signal.getSignalId()))
                .filter(signal -> !spared.contains(place(signal, now).eventPrefix()))
                .map(signal -> DrSignal.newBuilder(signal)
                        .setIssuedAt(now)
                        .setCancelled(true)
                        .build())
                .toList();
        return new Changes(updates, cancellations);
    }

    private DrSignal signal(String siteId, Claim claim, Horizon horizon) {
        DrKind kind = claim.type() == Claim.Type.LEVEL ? DrKind.LEVEL : DrKind.SITE_CAP;
        return DrSignal.newBuilder()
                .setSignalId(eventPrefix(claim.event().id())
                        + Fingerprint.hex(siteId, kind.name(), claim.start().toEpochMilli()))
                .setSiteId(siteId)
                .setKind(kind)
                .setValue(claim.value())
                .setStart(claim.start())
                .setEnd(Times.earlier(claim.end(), horizon.end()))
                .setIssuedAt(horizon.now())
                .setReason(ForeignText.line("OpenADR event " + claim.event().title()))
                .build();
    }

    private String eventPrefix(String eventId) {
        boolean readable = eventId.length() <= READABLE_ID_LENGTH && eventId.matches("[\\w-]+");
        return prefix + (readable ? eventId : "~" + Fingerprint.hex(eventId)) + ":";
    }

    private static Place place(DrSignal signal, Instant now) {
        String id = signal.getSignalId();
        return new Place(
                id.substring(0, id.lastIndexOf(':') + 1),
                signal.getSiteId(),
                signal.getKind(),
                Times.later(signal.getStart(), now));
    }
}
