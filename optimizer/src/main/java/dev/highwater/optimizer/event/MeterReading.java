package dev.highwater.optimizer.event;

import dev.highwater.optimizer.check.Require;
import dev.highwater.optimizer.site.Site;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One reading of the site's meter, net of solar. It holds until the next. */
public record MeterReading(
        Instant deviceTime,
        double powerKw,
        List<Double> lineAmps,
        @Nullable Double solarKw,
        @Nullable Double ambientCelsius)
        implements SiteEvent {
    public MeterReading {
        lineAmps = List.copyOf(lineAmps);
        Require.time("time", deviceTime);
        Require.between("powerKw", powerKw, -Site.MAX_KW, Site.MAX_KW);
        Require.betweenIfSet("solarKw", solarKw, -1, Site.MAX_KW);
        Require.betweenIfSet("ambientCelsius", ambientCelsius, -70, 80);
        Require.between("the number of lineAmps", lineAmps.size(), 0, 3);
        lineAmps.forEach(amps -> Require.between("lineAmps", amps, -100_000, 100_000));
    }

    public static MeterReading of(Instant deviceTime, double powerKw) {
        return new MeterReading(deviceTime, powerKw, List.of(), null, null);
    }
}
