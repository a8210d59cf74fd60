package dev.highwater.simulator.backtest;

import dev.highwater.optimizer.check.Require;
import java.time.Duration;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/**
 * The conditions of a backtest.
 *
 * @param from the first local day on which arrivals are replayed
 * @param to the first day on which they no longer are
 * @param departureNoise the standard deviation of the error in the departures told under {@link Knowledge#EXACT}
 */
public record Terms(
        LocalDate from,
        LocalDate to,
        Knowledge knowledge,
        Cars cars,
        Market market,
        Duration departureNoise,
        long seed) {
    public static final int MOST_DAYS = 1100;

    /** What the controller is told as a car plugs in. */
    public enum Knowledge {
        NONE,
        STATED,
        EXACT
    }

    /** Whether cars follow any pilot, or only legal ones and taper, or also have the flaws of the field. */
    public enum Cars {
        IDEAL,
        REALISTIC,
        FIELD
    }

    /** When a published price becomes known: at 14:00 on the day before, or as it starts. */
    public enum Market {
        DAY_AHEAD,
        REAL_TIME
    }

    public Terms {
        Require.that(to.isAfter(from), "--to is %s; it must be after --from, %s".formatted(to, from));
        Require.that(
                ChronoUnit.DAYS.between(from, to) <= MOST_DAYS,
                "%s to %s is over %d days; narrow it with --from and --to".formatted(from, to, MOST_DAYS));
        Require.that(
                departureNoise.isZero() || knowledge == Knowledge.EXACT,
                "--departure-noise blurs the true departure, so it needs --knowledge exact");
    }

    public static Terms of(LocalDate from, LocalDate to, Knowledge knowledge, Cars cars) {
        return new Terms(from, to, knowledge, cars, Market.DAY_AHEAD, Duration.ZERO, 1);
    }

    /** A choice as it is written on the command line. */
    public static String label(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
