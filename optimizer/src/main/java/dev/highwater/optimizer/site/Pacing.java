package dev.highwater.optimizer.site;

import dev.highwater.optimizer.check.Require;
import java.time.Duration;

/**
 * How often and how finely pilots may change.
 *
 * @param lease how long a limit above the fallback lasts without renewal
 * @param deadBandAmps a smaller rise waits until the limit is a few minutes old, to spare the charger's flash
 * @param idealCars cars follow any pilot and do not mind pauses; for backtests only
 */
public record Pacing(
        Duration lease,
        Duration minimumOn,
        Duration minimumOff,
        int maxPauses,
        double deadBandAmps,
        boolean idealCars) {
    public static final Pacing DEFAULT =
            new Pacing(Duration.ofMinutes(20), Duration.ofMinutes(10), Duration.ofMinutes(5), 4, 2, false);

    public Pacing {
        Require.between("leaseMinutes", (double) lease.toMinutes(), 1, 60);
        Require.between("minimumOnMinutes", (double) minimumOn.toMinutes(), 0, 240);
        Require.between("minimumOffMinutes", (double) minimumOff.toMinutes(), 0, 240);
        Require.between("maxPauses", maxPauses, 0, 1000);
        Require.between("deadBandAmps", deadBandAmps, 0, 100);
    }

    public Pacing forIdealCars() {
        return new Pacing(lease, Duration.ZERO, Duration.ZERO, 1000, 0, true);
    }
}
