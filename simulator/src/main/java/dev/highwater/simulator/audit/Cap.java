package dev.highwater.simulator.audit;

import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.site.Site;
import java.time.Instant;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The power that a DR signal allows over {@code [start, end)}, for the whole site or for charging alone. */
public record Cap(Instant start, Instant end, double kw, boolean wholeSite) {
    /** {@code baselineKw} gives the site's true load before a moment, from which a shed that starts then counts. */
    public static List<Cap> of(Site site, List<DrSignal> signals, ToDoubleFunction<Instant> baselineKw) {
        return signals.stream()
                .filter(signal -> !signal.cancelled() && (signal.kind() != DrSignal.Kind.LEVEL || signal.value() > 0))
                .map(signal -> new Cap(
                        signal.start(),
                        signal.end(),
                        switch (signal.kind()) {
                            case SITE_CAP, CHARGING_CAP -> signal.value();
                            case SHED -> baselineKw.applyAsDouble(signal.start()) - signal.value();
                            case LEVEL ->
                                site.limitKw() * site.policy().drLevels().get((int) Math.ceil(signal.value()) - 1);
                        },
                        signal.kind() != DrSignal.Kind.CHARGING_CAP))
                .toList();
    }

    double roomKw(double buildingKw) {
        return wholeSite ? kw - buildingKw : kw;
    }
}
