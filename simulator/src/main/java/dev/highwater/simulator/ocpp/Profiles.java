package dev.highwater.simulator.ocpp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.optimizer.site.Charger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A charger's default and transaction profiles, by the rules of the standard. With none in force it is unrestricted. */
final class Profiles {
    private static final String OF_TRANSACTION = "TxProfile";
    private static final String DEFAULT = "TxDefaultProfile";

    private final Charger hardware;
    private final Protocol protocol;
    private final List<Profile> held = new ArrayList<>();

    private record Profile(
            int id,
            int connectorId,
            String purpose,
            int level,
            @Nullable Instant start,
            Map<Long, Double> ampsBySecond) {
        NavigableMap<Instant, Double> limits(Transaction transaction) {
            Instant origin = start == null ? transaction.startedAt : start;
            NavigableMap<Instant, Double> limits = new TreeMap<>();
            ampsBySecond.forEach((second, amps) -> limits.put(origin.plusSeconds(second), amps));
            return limits;
        }
    }

    Profiles(Charger hardware, Protocol protocol) {
        this.hardware = hardware;
        this.protocol = protocol;
    }

    /** False when it is rejected. */
    boolean set(int connectorId, JsonNode json, @Nullable Transaction running) {
        boolean v16 = protocol == Protocol.OCPP_1_6;
        JsonNode schedule = v16
                ? json.path("chargingSchedule")
                : json.path("chargingSchedule").path(0);
        Profile profile = new Profile(
                json.path(v16 ? "chargingProfileId" : "id").asInt(),
                connectorId,
                json.path("chargingProfilePurpose").asText(),
                json.path("stackLevel").asInt(),
                schedule.has("startSchedule")
                        ? Instant.parse(schedule.path("startSchedule").asText())
                        : null,
                periods(schedule));
        boolean placed = profile.purpose().equals(OF_TRANSACTION)
                ? running != null && json.path("transactionId").asText().equals(running.id)
                : profile.purpose().equals(DEFAULT) && connectorId >= 0 && connectorId <= hardware.connectors();
        boolean timed = json.path("chargingProfileKind").asText().equals("Absolute") == (profile.start() != null);
        List<Profile> rivals = held.stream()
                .filter(other -> other.id() != profile.id()
                        && other.connectorId() == connectorId
                        && other.level() == profile.level()
                        && other.purpose().equals(profile.purpose()))
                .toList();
        if (!placed || !timed || !profile.ampsBySecond().containsKey(0L) || (!v16 && !rivals.isEmpty())) {
            return false;
        }
        held.removeIf(other -> other.id() == profile.id() || rivals.contains(other));
        return held.add(profile);
    }

    /** A negative connector or an empty purpose matches any. False when nothing matched. */
    boolean clear(int connectorId, String purpose) {
        return held.removeIf(profile -> (connectorId < 0 || profile.connectorId() == connectorId)
                && (purpose.isEmpty() || profile.purpose().equals(purpose)));
    }

    void transactionEnded(int connectorId) {
        clear(connectorId, OF_TRANSACTION);
    }

    double offeredAmps(Transaction transaction, Instant time) {
        return applying(transaction)
                .sorted(Comparator.comparing(
                                (Profile profile) -> profile.purpose().equals(OF_TRANSACTION))
                        .thenComparing(Profile::level)
                        .thenComparing(Profile::connectorId)
                        .reversed())
                .flatMap(
                        profile -> Stream.ofNullable(profile.limits(transaction).floorEntry(time)))
                .map(limit -> Math.min(limit.getValue(), hardware.maxAmps()))
                .findFirst()
                .orElse(hardware.maxAmps());
    }

    Optional<Instant> nextChange(Transaction transaction, Instant after) {
        return applying(transaction)
                .flatMap(
                        profile -> Stream.ofNullable(profile.limits(transaction).higherKey(after)))
                .min(Comparator.naturalOrder());
    }

    private Stream<Profile> applying(Transaction transaction) {
        return held.stream()
                .filter(profile -> profile.connectorId() == 0 || profile.connectorId() == transaction.connectorId);
    }

    private Map<Long, Double> periods(JsonNode schedule) {
        double perAmp =
                schedule.path("chargingRateUnit").asText().equals("W") ? hardware.volts() * hardware.phases() : 1;
        Map<Long, Double> amps = new TreeMap<>();
        for (JsonNode period : schedule.path("chargingSchedulePeriod")) {
            amps.put(period.path("startPeriod").asLong(), period.path("limit").asDouble() / perAmp);
        }
        return amps;
    }
}
