package dev.highwater.simulator.audit;

import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Watches one limit, which may hold on several lines. */
final class Gauge {
    /** In kW or A: rounding, not an allowance. */
    private static final double ROUNDING = 1e-3;

    private final Overloads.Kind kind;
    private final String name;

    /** On each line, the load above the limit less that below it, summed over this minute's seconds. */
    private final double[] balance;

    private boolean over;
    private double seconds;
    private int minutes;
    private double rating = Double.POSITIVE_INFINITY;
    private double peak;
    private double worstExcess;
    private @Nullable Instant worstAt;

    Gauge(Overloads.Kind kind, String name, int lines) {
        this.kind = kind;
        this.name = name;
        balance = new double[lines];
    }

    /** One line's load in a stretch. When the rest is over the limit by itself, all charging is excess. */
    void read(int line, double charging, double rest, double limit, Instant start, double forSeconds) {
        double excess = charging - Math.max(0, limit - rest);
        balance[line] += excess * forSeconds;
        rating = Math.min(rating, limit);
        peak = Math.max(peak, charging + rest);
        over |= excess > ROUNDING;
        if (excess > worstExcess + ROUNDING) {
            worstExcess = excess;
            worstAt = start;
        }
    }

    /** Returns whether any line was over in the stretch just read. */
    boolean endStretch(double forSeconds) {
        boolean was = over;
        seconds += was ? forSeconds : 0;
        over = false;
        return was;
    }

    /** Returns whether any line's mean was over. */
    boolean endMinute() {
        boolean was = false;
        for (double sum : balance) {
            was |= sum / 60 > ROUNDING;
        }
        minutes += was ? 1 : 0;
        Arrays.fill(balance, 0);
        return was;
    }

    Overloads.Limit result() {
        return new Overloads.Limit(kind, name, rating, seconds, minutes, peak, worstExcess, worstAt);
    }
}
