package dev.highwater.optimizer.allocate;

import dev.highwater.optimizer.grid.Bound;
import dev.highwater.optimizer.output.Reason;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.Ledger;
import java.time.Instant;

/**
 * The charging power that keeps the running demand window under its mark.
 *
 * @param windowEnd a car known to leave before this uses only its share of the budget
 */
public record Budget(double kw, Bound bound, Instant windowEnd) {
    /** Near the window's end, small errors would otherwise swing the pilots wildly. */
    private static final double LEAST_HOURS_LEFT = 1.0 / 60;

    /** Catching up harder than this would spill into the next window. */
    private static final double MOST_OF_MARK = 1.25;

    public static Budget unlimited(Instant windowEnd) {
        return new Budget(Double.POSITIVE_INFINITY, Bound.of(Reason.PLAN), windowEnd);
    }

    /** Spreads the energy that the mark still allows over the rest of the window. */
    public static Budget under(
            double markKw, Bound bound, Ledger ledger, double windowKwh, double buildingKw, Instant now) {
        double savedKwh = markKw * Hours.between(ledger.windowStart(), now) - windowKwh;
        double hoursLeft = Math.max(LEAST_HOURS_LEFT, Hours.between(now, ledger.windowEnd()));
        return new Budget(
                Math.min(markKw + savedKwh / hoursLeft, MOST_OF_MARK * markKw) - buildingKw, bound, ledger.windowEnd());
    }
}
