package dev.highwater.optimizer.estimate;

import dev.highwater.optimizer.evidence.LoadSample;
import dev.highwater.optimizer.grid.BuildingLoad;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.MeterState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How far a meter's readings can be believed. Limits heed a rise at once; the books wait until it is borne out. */
public final class MeterDoubts {
    /** A change of this share of the site's limit from one reading to the next may be a glitch. */
    private static final double JUMP_SHARE = 0.1;

    /** A reading beyond this multiple of the limit is not even heeded, unless the next one is too. */
    private static final double WILD_SHARE = 2;

    /** A slower meter reports means, of which one may well stand alone. */
    private static final double GLITCHES_WITHIN_SECONDS = 150;

    /** A load must have stayed down this long before its room is handed out, which outlasts a charger's sample. */
    private static final Duration FALL_HELD = Duration.ofSeconds(90);

    private static final Duration ONE_HIGH_EVERY = Duration.ofSeconds(15);
    private static final double OVERDUE_AFTER_GAPS = 3;
    private static final double LEAST_OVERDUE_SECONDS = 120;

    private MeterDoubts() {}

    public static boolean isWild(Site site, double readingKw) {
        return Math.abs(readingKw) > WILD_SHARE * site.limitKw();
    }

    /** True when the building seems to have begun to feed in a lot, from one reading to the next. */
    public static boolean isSuddenExport(Site site, MeterState last, double buildingKw) {
        return buildingKw < Math.min(0, last.buildingKw()) - JUMP_SHARE * site.limitKw();
    }

    /** The building alone cannot stay above the limit, and no charging could use such a peak if it did. */
    static boolean isImpossible(Site site, double buildingKw) {
        return buildingKw > site.limitKw();
    }

    /** True when the meter has been silent for much longer than is its habit, though it may not be stale yet. */
    public static boolean isOverdue(Site site, MeterState meter, Instant time) {
        double gapSeconds = meter.evidence().timing().usualGapSeconds();
        double silentSeconds = 3600 * Hours.between(meter.readAt(), time);
        return !time.isBefore(BuildingLoad.staleAt(site, meter))
                || (gapSeconds > 0 && silentSeconds > Math.max(LEAST_OVERDUE_SECONDS, OVERDUE_AFTER_GAPS * gapSeconds));
    }

    /** The part of a new reading that waits to be borne out. */
    public static double riseKw(Site site, @Nullable MeterState last, double buildingKw, Instant now) {
        double sureKw = last == null ? 0 : last.buildingKw() - refutedKw(site, last, buildingKw);
        double riseKw = Math.max(0, buildingKw - sureKw);
        boolean glitch = last != null
                && riseKw > JUMP_SHARE * site.limitKw()
                && 3600 * Hours.between(last.readAt(), now) <= GLITCHES_WITHIN_SECONDS;
        return glitch || isImpossible(site, buildingKw) ? riseKw : 0;
    }

    /** An impossible reading that the next one takes back is not even an estimate. */
    public static MeterState inHindsight(Site site, MeterState last, double nextKw) {
        double riseKw = last.evidence().doubt().riseKw();
        boolean takenBack = isImpossible(site, last.buildingKw()) && nextKw < last.buildingKw() - riseKw / 2;
        return takenBack ? last.assuming(last.buildingKw() - riseKw) : last;
    }

    /** The part of the last reading that the next does not bear out. */
    public static double refutedKw(Site site, MeterState last, double nextKw) {
        double riseKw = last.evidence().doubt().riseKw();
        return nextKw < last.buildingKw() - riseKw / 2 || isImpossible(site, last.buildingKw()) ? riseKw : 0;
    }

    /** The energy in the running window that was not measured, if so much of the last reading is in doubt. */
    public static double unmeasuredKwh(
            Site site, MeterState meter, double doubtedKw, Instant windowStart, Instant until) {
        double kw = isOverdue(site, meter, until) ? Math.max(0, meter.buildingKw()) : doubtedKw;
        Instant from = meter.readAt().isAfter(windowStart) ? meter.readAt() : windowStart;
        return meter.evidence().doubt().windowKwh() + kw * Hours.between(from, until);
    }

    /** The earlier loads that still count beside a new one. A steep fall always needs a second reading. */
    public static List<LoadSample> highs(Site site, List<LoadSample> earlier, LoadSample last, LoadSample next) {
        List<LoadSample> highs = new ArrayList<>(earlier);
        Instant oldest = next.at().minus(FALL_HELD);
        highs.removeIf(high -> high.at().isBefore(oldest));
        int newest = highs.size() - 1;
        if (newest >= 0 && last.at().isBefore(highs.get(newest).at().plus(ONE_HIGH_EVERY))) {
            highs.set(newest, highs.get(newest).atLeast(last));
        } else if (!last.at().isBefore(oldest) || last.kw() - next.kw() > JUMP_SHARE * site.limitKw()) {
            highs.add(last);
        }
        return List.copyOf(highs);
    }
}
