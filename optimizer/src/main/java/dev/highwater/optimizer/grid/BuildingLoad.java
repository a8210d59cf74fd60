package dev.highwater.optimizer.grid;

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
 * @param lineAmps on L1, L2 and L3
 * @param assumed true when the meter is stale, and this is the cautious load in its place
 */
public record BuildingLoad(double kw, List<Double> lineAmps, boolean assumed) {
    private static final BuildingLoad NONE = new BuildingLoad(0, List.of(0.0, 0.0, 0.0), false);

    /** The load to reckon with now. */
    public static BuildingLoad now(Site site, @Nullable MeterState meter, BuildingLoad cautious, Instant now) {
        if (meter == null || !now.isBefore(staleAt(site, meter))) {
            return cautious;
        }
        return new BuildingLoad(meter.buildingKw(), lineAmps(site, meter.buildingKw(), meter.lineAmps()), false);
    }

    /**
     * The load to reckon with when nobody is watching.
     *
     * @param highestKw the highest in the site's history; null with less than a day of it
     */
    public static BuildingLoad cautious(Site site, @Nullable MeterState meter, @Nullable Double highestKw) {
        Meter configured = site.meter();
        if (meter == null && configured == null) {
            return NONE;
        }
        double lastKw = meter == null ? 0 : meter.buildingKw();
        double kw;
        if (configured != null && configured.assumedLoadKw() != null) {
            kw = Math.max(configured.assumedLoadKw(), lastKw);
        } else {
            double seenKw = Math.max(
                    1.1 * Math.max(lastKw, highestKw == null ? 0 : highestKw),
                    site.limitKw() * (highestKw == null ? 0.5 : 0.1));
            // Coarse steps, because every change of this load rewrites the chargers' fallbacks.
            double stepKw = site.limitKw() / 20;
            kw = Math.ceil(seenKw / stepKw - 1e-9) * stepKw;
        }
        List<Double> spread = lineAmps(site, kw, List.of());
        List<Double> last = lineAmps(site, lastKw, meter == null ? List.of() : meter.lineAmps());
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
