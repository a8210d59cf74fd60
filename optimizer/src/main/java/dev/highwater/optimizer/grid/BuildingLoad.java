package dev.highwater.optimizer.grid;

import dev.highwater.optimizer.evidence.LoadSample;
import dev.highwater.optimizer.site.Meter;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.MeterState;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The load that is not ours to control.
 *
 * @param kw what limits must leave room for, which errs high
 * @param lineAmps the same on L1, L2 and L3
 * @param assumed true when the meter is stale, and this is the cautious load in its place
 * @param likelyKw what the bill will go by
 */
public record BuildingLoad(double kw, List<Double> lineAmps, boolean assumed, double likelyKw) {
    private static final BuildingLoad NONE = new BuildingLoad(0, List.of(0.0, 0.0, 0.0), false);

    /** The highest quarter hour that has been measured, and whether there has been a day of them. */
    public record Highest(double kw, boolean ofWholeDay) {
        public static final Highest NONE = new Highest(0, false);
    }

    public BuildingLoad(double kw, List<Double> lineAmps, boolean assumed) {
        this(kw, lineAmps, assumed, kw);
    }

    public static BuildingLoad of(Site site, double kw, List<Double> measuredAmps) {
        return new BuildingLoad(kw, lineAmps(site, kw, measuredAmps), false);
    }

    /** The load to reckon with now. */
    public static BuildingLoad now(Site site, @Nullable MeterState meter, BuildingLoad cautious, Instant now) {
        if (meter == null) {
            return cautious;
        }
        if (!now.isBefore(staleAt(site, meter))) {
            return new BuildingLoad(cautious.kw(), cautious.lineAmps(), true, meter.buildingKw());
        }
        LoadSample high = recentHigh(meter);
        return new BuildingLoad(
                high.kw(),
                lineAmps(site, high.kw(), high.lineAmps()),
                false,
                latest(meter).kw() - meter.evidence().doubt().riseKw());
    }

    /**
     * The load to reckon with when nobody is watching.
     *
     * @param highest in the site's history
     */
    public static BuildingLoad cautious(Site site, @Nullable MeterState meter, Highest highest) {
        Meter configured = site.meter();
        if (meter == null && configured == null) {
            return NONE;
        }
        LoadSample high = meter == null ? new LoadSample(Instant.EPOCH, 0, List.of()) : recentHigh(meter);
        double lastKw = high.kw();
        double kw;
        if (configured != null && configured.assumedLoadKw() != null) {
            kw = Math.max(configured.assumedLoadKw(), lastKw);
        } else {
            double seenKw =
                    Math.max(1.1 * Math.max(lastKw, highest.kw()), site.limitKw() * (highest.ofWholeDay() ? 0.1 : 0.5));
            // Coarse steps, because every change of this load rewrites the chargers' fallbacks.
            double stepKw = site.limitKw() / 20;
            kw = Math.ceil(seenKw / stepKw - 1e-9) * stepKw;
        }
        List<Double> spread = lineAmps(site, kw, List.of());
        List<Double> last = lineAmps(site, lastKw, high.lineAmps());
        return new BuildingLoad(
                kw,
                IntStream.range(0, Wiring.LINES)
                        .mapToObj(line -> Math.max(spread.get(line), last.get(line)))
                        .toList(),
                true);
    }

    public static Instant staleAt(Site site, MeterState meter) {
        return meter.readAt()
                .plus(
                        site.meter() == null
                                ? Meter.DEFAULT_STALE_AFTER
                                : site.meter().staleAfter());
    }

    /** By the last reading alone. */
    public static LoadSample latest(MeterState meter) {
        LoadSample latest = meter.evidence().latest();
        return latest != null ? latest : new LoadSample(meter.readAt(), meter.buildingKw(), meter.lineAmps());
    }

    private static LoadSample recentHigh(MeterState meter) {
        LoadSample high = latest(meter);
        for (LoadSample earlier : meter.evidence().highs()) {
            high = high.atLeast(earlier);
        }
        return high;
    }

    /** Lines that the meter does not report are taken to share the load evenly. */
    private static List<Double> lineAmps(Site site, double kw, List<Double> measured) {
        double kwPerAmp = site.meter() == null
                ? site.chargerDefaults().kwPerAmp()
                : site.meter().volts() * site.meter().phases() / 1000;
        return IntStream.range(0, Wiring.LINES)
                .mapToObj(line -> Math.max(0, line < measured.size() ? measured.get(line) : kw / kwPerAmp))
                .toList();
    }
}
