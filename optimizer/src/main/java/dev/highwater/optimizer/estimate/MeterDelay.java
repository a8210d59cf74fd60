package dev.highwater.optimizer.estimate;

import dev.highwater.optimizer.evidence.MeterEvidence;
import dev.highwater.optimizer.state.ConnectorState;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds how far a meter that includes the chargers is behind them. Under the right delay, the chargers' changes cancel
 * out of the readings and the building's load moves least.
 */
final class MeterDelay {
    private static final int STEP_SECONDS = 5;
    private static final int TRIALS = 13;

    /** Each reading that tells the delays apart leaves the earlier ones this much of their weight. */
    private static final double MEMORY = 0.98;

    /** Delays that differ by less explain the readings equally well, and the shortest is taken. */
    private static final double SAME_KW = 0.5;

    private MeterDelay() {}

    static List<MeterEvidence.DelayFit> fitted(
            List<MeterEvidence.DelayFit> before, double readingKw, Collection<ConnectorState> connectors, Instant now) {
        double[] buildingKw = new double[TRIALS];
        double[] movesKw = new double[TRIALS];
        for (int trial = 0; trial < TRIALS; trial++) {
            Instant measuredAt = now.minusSeconds((long) trial * STEP_SECONDS);
            buildingKw[trial] = readingKw;
            for (ConnectorState state : connectors) {
                buildingKw[trial] -= LikelyDraw.kwAt(state.draw(), measuredAt);
            }
            movesKw[trial] = before.isEmpty()
                    ? 0
                    : Math.abs(buildingKw[trial] - before.get(trial).buildingKw());
        }
        double leastKw = Arrays.stream(movesKw).min().orElseThrow();
        boolean telling = Arrays.stream(movesKw).max().orElseThrow() - leastKw > SAME_KW;
        return IntStream.range(0, TRIALS)
                .mapToObj(trial -> {
                    double unrestKw = before.isEmpty() ? 0 : before.get(trial).unrestKw();
                    return new MeterEvidence.DelayFit(
                            buildingKw[trial], telling ? MEMORY * unrestKw + movesKw[trial] - leastKw : unrestKw);
                })
                .toList();
    }

    /** The building's load under the best delay. */
    static double buildingKw(List<MeterEvidence.DelayFit> fits) {
        return fits.get(best(fits)).buildingKw();
    }

    static Duration likeliest(List<MeterEvidence.DelayFit> fits) {
        return Duration.ofSeconds((long) best(fits) * STEP_SECONDS);
    }

    /** How long after a cut the meter may still show the old draw. One that averages shows a part of it for longer. */
    static Duration longest(List<MeterEvidence.DelayFit> fits) {
        return likeliest(fits).multipliedBy(3).dividedBy(2).plusSeconds(STEP_SECONDS);
    }

    private static int best(List<MeterEvidence.DelayFit> fits) {
        double leastKw = fits.stream()
                .mapToDouble(MeterEvidence.DelayFit::unrestKw)
                .min()
                .orElseThrow();
        int trial = 0;
        while (fits.get(trial).unrestKw() > leastKw + SAME_KW) {
            trial++;
        }
        return trial;
    }
}
