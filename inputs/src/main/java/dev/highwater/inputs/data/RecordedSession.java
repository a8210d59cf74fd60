package dev.highwater.inputs.data;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One stay in a sessions file.
 *
 * @param id unique within the file
 * @param port counted from 1; stays on one port of a station never overlap
 * @param userId as the file has it, not yet a pseudonym
 */
public record RecordedSession(
        String id,
        String stationId,
        int port,
        Instant arrival,
        Instant departure,
        double energyKwh,
        @Nullable Instant requestedDeparture,
        @Nullable Double requestedKwh,
        @Nullable String userId) {

    public double hours() {
        return Duration.between(arrival, departure).toMillis() / 3_600_000.0;
    }

    RecordedSession placed(String newId, String station, int newPort) {
        return new RecordedSession(
                newId, station, newPort, arrival, departure, energyKwh, requestedDeparture, requestedKwh, userId);
    }
}
