package dev.highwater.simulator.field;

import java.time.Duration;
import java.time.Instant;

/**
 * How one car departs from drawing its pilot.
 *
 * @param startsAt it draws nothing before this
 * @param wake how long it takes to start after current is offered, each time
 * @param pilotShare of its pilot, what it takes, less {@code ampsUnder}
 * @param phases the most that it can use, from the charger's first terminal on
 */
public record CarFlaws(
        Instant startsAt,
        Spells pauses,
        Duration wake,
        double pilotShare,
        double ampsUnder,
        double maxAmps,
        int phases) {
    public static final CarFlaws NONE =
            new CarFlaws(Instant.MIN, Spells.NEVER, Duration.ZERO, 1, 0, Double.POSITIVE_INFINITY, 3);

    /** True while it would take nothing, whatever it is offered. */
    public boolean restsAt(Instant time) {
        return time.isBefore(startsAt) || pauses.cover(time);
    }
}
