package dev.highwater.optimizer.state;

import java.time.Duration;
import java.time.Instant;

/** Time as a number of hours, the unit that turns kW into kWh. */
public final class Hours {
    static final double MILLIS = 3_600_000;

    private Hours() {}

    public static double between(Instant from, Instant to) {
        return (to.toEpochMilli() - from.toEpochMilli()) / MILLIS;
    }

    public static double of(Duration duration) {
        return duration.toMillis() / MILLIS;
    }

    public static Instant after(Instant from, double hours) {
        return from.plusMillis(Math.round(hours * MILLIS));
    }
}
