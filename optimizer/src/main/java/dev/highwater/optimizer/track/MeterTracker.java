package dev.highwater.optimizer.track;

import dev.highwater.optimizer.estimate.BuildingEstimate;
import dev.highwater.optimizer.estimate.MeterDoubts;
import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.evidence.LoadSample;
import dev.highwater.optimizer.evidence.MeterEvidence;
import dev.highwater.optimizer.grid.BuildingLoad;
import dev.highwater.optimizer.grid.Room;
import dev.highwater.optimizer.grid.Wiring;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.ConnectorState;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.MeterState;
import dev.highwater.optimizer.state.SiteMemory;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Applies a meter reading: its place in time, the building's load by it, and the energy since the last. */
public final class MeterTracker {
    /** A clock that moves by less than this against the site's is taken for a slow network. */
    private static final long JUMP_SECONDS = 120;

    /** A long gap between readings is remembered, and fades by this factor with each shorter one. */
    private static final double GAP_MEMORY = 0.95;

    private MeterTracker() {}

    /** Throws {@link IllegalArgumentException} when the reading is far beyond the site's limit. */
    public static void apply(Site site, Wiring wiring, SiteMemory memory, MeterReading reading, Instant now) {
        if (Math.abs(reading.powerKw()) > 10 * site.limitKw()) {
            throw new IllegalArgumentException("powerKw is %s, over ten times the site's limit of %s kW; is it in W?"
                    .formatted(reading.powerKw(), site.limitKw()));
        }
        MeterState last = memory.meter();
        MeterState unheeded = last == null ? null : unheeded(site, last, reading, now);
        MeterState next = unheeded != null ? unheeded : heeded(site, wiring, memory, reading, now);
        if (last != null && MeterDoubts.isSuddenExport(site, last, next.buildingKw())) {
            // A meter that has lost its sensors reads exactly nothing, however often it is asked.
            boolean believed = last.evidence().doubt().wild() && reading.powerKw() != 0;
            next = believed ? next : doubting(last);
        }
        memory.put(next);
    }

    private static MeterState doubting(MeterState last) {
        MeterEvidence.Doubt doubt = last.evidence().doubt();
        return last.withEvidence(
                last.evidence().with(new MeterEvidence.Doubt(doubt.riseKw(), doubt.windowKwh(), true)));
    }

    /** True while the meter measures the chargers too, and its own count of their energy is the one to go by. */
    public static boolean seesChargers(Site site, @Nullable MeterState meter, Instant now) {
        return includesChargers(site) && meter != null && !MeterDoubts.isOverdue(site, meter, now);
    }

    /** The meter after a reading that is late, or is the first wild one; null for any other. */
    private static @Nullable MeterState unheeded(Site site, MeterState last, MeterReading reading, Instant now) {
        MeterEvidence evidence = last.evidence();
        if (ReadingOrder.isLate(reading.deviceTime(), last.deviceTime())) {
            MeterEvidence.Timing timing = evidence.timing();
            ConnectorState.Lag lag = ReadingOrder.lagAfter(timing.lag(), reading.deviceTime(), now);
            if (!ReadingOrder.showsClockSetBack(lag, now)) {
                return last.withEvidence(evidence.with(new MeterEvidence.Timing(
                        timing.usualGapSeconds(), timing.aheadSeconds(), lag, timing.jumpedAt())));
            }
        }
        return MeterDoubts.isWild(site, reading.powerKw()) && !evidence.doubt().wild() ? doubting(last) : null;
    }

    private static MeterState heeded(Site site, Wiring wiring, SiteMemory memory, MeterReading reading, Instant now) {
        MeterState last = memory.meter();
        MeterEvidence known = last == null ? MeterEvidence.NONE : last.evidence();
        boolean fresh = last != null && now.isBefore(BuildingLoad.staleAt(site, last));
        LoadSample before = fresh ? known.latest() : null;
        BuildingEstimate building = includesChargers(site)
                ? BuildingEstimate.behindChargers(
                        reading,
                        before,
                        known.delays(),
                        memory.connectors(),
                        wiring,
                        isOverloaded(site, wiring, reading),
                        now)
                : BuildingEstimate.ofOwnMeter(reading, now);
        double kw = building.likelyKw();
        Instant windowStart = memory.ledger().windowStart();
        // The first reading is the best guess for the part of the window that came before it.
        MeterState held = last == null ? null : MeterDoubts.inHindsight(site, last, kw);
        MeterState accrued = held == null ? null : held.accruedTo(now);
        double windowKwh = accrued == null ? kw * Hours.between(windowStart, now) : accrued.windowKwh();
        double unmeasuredKwh = held == null
                ? Math.max(0, windowKwh)
                : MeterDoubts.unmeasuredKwh(site, held, MeterDoubts.refutedKw(site, held, kw), windowStart, now);
        return new MeterState(
                now,
                ReadingOrder.toRemember(reading.deviceTime(), now),
                kw,
                building.load().lineAmps(),
                Objects.requireNonNullElse(reading.solarKw(), 0.0),
                reading.ambientCelsius() != null || last == null ? reading.ambientCelsius() : last.ambientCelsius(),
                now,
                windowKwh,
                accrued == null ? 0 : accrued.windowSolarKwh(),
                new MeterEvidence(
                        building.load(),
                        before == null ? List.of() : MeterDoubts.highs(site, known.highs(), before, building.load()),
                        building.delays(),
                        timing(known.timing(), before, reading, now),
                        new MeterEvidence.Doubt(
                                MeterDoubts.riseKw(site, last, kw, now),
                                unmeasuredKwh,
                                MeterDoubts.isWild(site, reading.powerKw()))));
    }

    private static MeterEvidence.Timing timing(
            MeterEvidence.Timing known, @Nullable LoadSample before, MeterReading reading, Instant now) {
        long aheadSeconds = reading.deviceTime().getEpochSecond() - now.getEpochSecond();
        boolean jumped = known.aheadSeconds() != null && Math.abs(aheadSeconds - known.aheadSeconds()) > JUMP_SECONDS;
        double gapSeconds = before == null ? 0 : 3600 * Hours.between(before.at(), now);
        return new MeterEvidence.Timing(
                Math.max(gapSeconds, GAP_MEMORY * known.usualGapSeconds()),
                aheadSeconds,
                null,
                jumped ? now : known.jumpedAt());
    }

    private static boolean isOverloaded(Site site, Wiring wiring, MeterReading reading) {
        Room left = wiring.room(BuildingLoad.of(site, reading.powerKw(), reading.lineAmps()));
        return left.kw() < 0 || IntStream.range(0, left.rows()).anyMatch(row -> left.amps(row) < 0);
    }

    private static boolean includesChargers(Site site) {
        return site.meter() != null && site.meter().includesChargers();
    }
}
