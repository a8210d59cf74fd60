package dev.highwater.optimizer.evidence;

import dev.highwater.optimizer.state.ConnectorState;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a meter's readings have shown beyond their last value.
 *
 * @param latest the building's load by the last reading, erring high; null for state of release 0.1.0
 * @param highs the highest loads of the moments before, oldest first
 * @param delays how well each trial delay explains a meter that includes the chargers
 */
public record MeterEvidence(
        @Nullable LoadSample latest, List<LoadSample> highs, List<DelayFit> delays, Timing timing, Doubt doubt) {
    public static final MeterEvidence NONE = new MeterEvidence(null, List.of(), List.of(), Timing.NONE, Doubt.NONE);

    /** Under one delay: the building's last load, and how much that load has had to move about. */
    public record DelayFit(double buildingKw, double unrestKw) {}

    /**
     * The meter's rhythm and clock.
     *
     * @param usualGapSeconds between readings; 0 until there have been two
     * @param aheadSeconds the last reading's own time less the site's
     * @param lag null unless the last reading was late
     * @param jumpedAt when its clock last jumped
     */
    public record Timing(
            double usualGapSeconds,
            @Nullable Long aheadSeconds,
            ConnectorState.@Nullable Lag lag,
            @Nullable Instant jumpedAt) {
        public static final Timing NONE = new Timing(0, null, null, null);
    }

    /**
     * What is not sure.
     *
     * @param riseKw the part of the last reading that no second one has borne out
     * @param windowKwh the part of the running window's energy that was not measured
     * @param wild the last reading was far out of range
     */
    public record Doubt(double riseKw, double windowKwh, boolean wild) {
        public static final Doubt NONE = new Doubt(0, 0, false);
    }

    public MeterEvidence with(Timing other) {
        return new MeterEvidence(latest, highs, delays, other, doubt);
    }

    public MeterEvidence with(Doubt other) {
        return new MeterEvidence(latest, highs, delays, timing, other);
    }
}
