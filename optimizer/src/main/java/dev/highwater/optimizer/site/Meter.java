package dev.highwater.optimizer.site;

import dev.highwater.optimizer.check.Require;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The building's meter.
 *
 * @param assumedLoadKw the building load assumed when the meter is stale; null to learn it
 * @param volts line to neutral; with {@code phases}, turns kW into amps when the meter reports no currents
 */
public record Meter(
        boolean includesChargers,
        Duration staleAfter,
        @Nullable Double assumedLoadKw,
        double volts,
        int phases) {
    public static final Duration DEFAULT_STALE_AFTER = Duration.ofMinutes(20);

    public Meter {
        Require.between("staleAfterSeconds", (double) staleAfter.toSeconds(), 1, 86_400);
        Require.betweenIfSet("assumedLoadKw", assumedLoadKw, 0.001, Site.MAX_KW);
        Require.between("volts", volts, 50, 50_000);
        Require.between("phases", phases, 1, 3);
    }
}
