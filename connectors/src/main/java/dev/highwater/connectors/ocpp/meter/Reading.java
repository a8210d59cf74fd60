package dev.highwater.connectors.ocpp.meter;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a connector's meter showed at one moment.
 *
 * @param time by the charger's clock
 * @param beginRegisterWh the register when the session began, which some chargers repeat beside the present one
 */
public record Reading(
        @Nullable Instant time,
        @Nullable Double powerKw,
        List<Double> phaseAmps,
        @Nullable Double registerWh,
        @Nullable Double beginRegisterWh) {
    public static final Reading NOTHING = new Reading(null, null, List.of(), null, null);

    /** Above what a charger's own electronics and a sleeping car take. */
    private static final double DRAWING_KW = 0.15;

    public static Reading ofRegister(@Nullable Instant time, @Nullable Double registerWh) {
        return new Reading(time, null, List.of(), registerWh, null);
    }

    /** Of a list that is oldest first. */
    public static Reading newest(List<Reading> readings) {
        return readings.isEmpty() ? NOTHING : readings.get(readings.size() - 1);
    }

    public boolean drawing() {
        return powerKw != null && powerKw > DRAWING_KW;
    }
}
