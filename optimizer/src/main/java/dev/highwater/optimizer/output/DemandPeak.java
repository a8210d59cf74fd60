package dev.highwater.optimizer.output;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The highest demand so far under one charge in one billing period.
 *
 * @param windowStart null when the operator entered the peak
 */
public record DemandPeak(
        String chargeId,
        Instant periodStart,
        Instant periodEnd,
        double peakKw,
        @Nullable Instant windowStart,
        double cost)
        implements Output {}
