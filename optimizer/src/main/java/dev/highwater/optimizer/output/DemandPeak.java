package dev.highwater.optimizer.output;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The highest demand so far under one charge in one billing period.
 *
 * @param windowStart null when the operator entered the peak
 * @param unmeasuredKw how far {@code peakKw} lies above the highest demand that was measured
 */
public record DemandPeak(
        String chargeId,
        Instant periodStart,
        Instant periodEnd,
        double peakKw,
        @Nullable Instant windowStart,
        double cost,
        double unmeasuredKw)
        implements Output {

    public DemandPeak(
            String chargeId,
            Instant periodStart,
            Instant periodEnd,
            double peakKw,
            @Nullable Instant windowStart,
            double cost) {
        this(chargeId, periodStart, periodEnd, peakKw, windowStart, cost, 0);
    }

    /** True when it rests on a silent meter or charger, or on a doubtful reading. */
    public boolean estimated() {
        return unmeasuredKw > 0;
    }

    /** The demand that is sure to be billed, and so is free to use again. */
    public double measuredKw() {
        return peakKw - unmeasuredKw;
    }
}
