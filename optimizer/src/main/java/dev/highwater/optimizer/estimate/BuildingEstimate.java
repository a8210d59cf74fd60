package dev.highwater.optimizer.estimate;

import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.evidence.FormerDraw;
import dev.highwater.optimizer.evidence.LoadSample;
import dev.highwater.optimizer.evidence.MeterEvidence;
import dev.highwater.optimizer.grid.Wiring;
import dev.highwater.optimizer.state.ConnectorState;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The building's load by one reading of the meter.
 *
 * @param likelyKw for the books
 * @param load for the limits
 */
public record BuildingEstimate(double likelyKw, LoadSample load, List<MeterEvidence.DelayFit> delays) {
    public static BuildingEstimate ofOwnMeter(MeterReading reading, Instant now) {
        return new BuildingEstimate(
                reading.powerKw(), new LoadSample(now, reading.powerKw(), reading.lineAmps()), List.of());
    }

    /**
     * Takes the chargers out of a reading. While their draw is on the move, the building's load stays as it was unless
     * the reading cannot be explained so; else every change of a limit would come back as a change of the building.
     *
     * @param before the load by the last reading; null when that is stale
     * @param overloaded the reading is over a limit. The pilots were meant to fit, so it gets no benefit of the doubt
     */
    public static BuildingEstimate behindChargers(
            MeterReading reading,
            @Nullable LoadSample before,
            List<MeterEvidence.DelayFit> fits,
            Collection<ConnectorState> connectors,
            Wiring wiring,
            boolean overloaded,
            Instant now) {
        List<MeterEvidence.DelayFit> delays = MeterDelay.fitted(fits, reading.powerKw(), connectors, now);
        // A fall hands out current, so it must hold under any delay. A rise need only hold under the likely one.
        DrawRange range = new DrawRange(connectors, wiring, now);
        DrawRange.Sum least = range.leastSince(before == null ? now : now.minus(FormerDraw.KEPT));
        DrawRange.Sum most = overloaded
                ? range.at(now.minus(MeterDelay.likeliest(delays)), false)
                : range.mostSince(now.minus(MeterDelay.longest(delays)));
        List<Double> lineAmps = new ArrayList<>();
        for (int line = 0; line < reading.lineAmps().size(); line++) {
            Double wasAmps = before == null || line >= before.lineAmps().size()
                    ? null
                    : before.lineAmps().get(line);
            lineAmps.add(closest(wasAmps, reading.lineAmps().get(line), least.amps[line], most.amps[line]));
        }
        double kw = closest(before == null ? null : before.kw(), reading.powerKw(), least.kw, most.kw);
        return new BuildingEstimate(
                MeterDelay.buildingKw(delays), new LoadSample(now, kw, List.copyOf(lineAmps)), delays);
    }

    private static double closest(@Nullable Double before, double reading, double leastDraw, double mostDraw) {
        return before == null
                ? reading - leastDraw
                : Math.max(reading - mostDraw, Math.min(before, reading - leastDraw));
    }
}
