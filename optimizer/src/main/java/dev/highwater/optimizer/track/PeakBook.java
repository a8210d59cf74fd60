package dev.highwater.optimizer.track;

import dev.highwater.optimizer.evidence.LaterPeak;
import dev.highwater.optimizer.output.DemandPeak;
import dev.highwater.optimizer.output.Output;
import dev.highwater.optimizer.site.EnteredPeak;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.Ledger;
import dev.highwater.optimizer.state.SiteMemory;
import dev.highwater.optimizer.tariff.BillingPeriod;
import dev.highwater.optimizer.tariff.DemandRates;
import dev.highwater.optimizer.tariff.Tariff;
import dev.highwater.optimizer.tariff.TariffCalendar;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Keeps each demand charge's peak: the highest that was estimated, and beside it the highest that was measured. */
public final class PeakBook {
    /** A period's time-of-use peaks outlast it by this much, in case the clock that ended it was wrong. */
    private static final Duration KEPT_AFTER_PERIOD = Duration.ofDays(3);

    private final Site site;
    private final TariffCalendar calendar;
    private final SiteMemory memory;

    public PeakBook(Site site, SiteMemory memory) {
        this.site = site;
        this.calendar = site.calendar();
        this.memory = memory;
    }

    /** Takes in what has changed in the site file: its billing periods, and the peaks that the operator has entered. */
    public void open(Instant now, List<Output> outputs) {
        for (DemandPeak peak : memory.ledger().peaks()) {
            BillingPeriod period = calendar.billingPeriod(peak.periodStart());
            if (!period.start().equals(peak.periodStart()) || !period.end().equals(peak.periodEnd())) {
                move(peak, now, outputs);
            }
        }
        List<EnteredPeak> applied = memory.ledger().entered();
        for (EnteredPeak entered : site.enteredPeaks()) {
            if (applied.stream().noneMatch(each -> isSame(each, entered))) {
                enter(entered, outputs);
            }
        }
        if (!applied.equals(site.enteredPeaks())) {
            memory.put(memory.ledger().withEntered(site.enteredPeaks()));
        }
    }

    /** Counts a closed window under every charge that it falls in. */
    void count(Instant windowStart, double kw, double measuredKw, List<Output> outputs) {
        for (String chargeId : calendar.chargesAt(windowStart)) {
            raise(chargeId, calendar.billingPeriod(windowStart), kw, measuredKw, windowStart, outputs);
            remember(new LaterPeak(chargeId, windowStart, measuredKw));
        }
    }

    private void remember(LaterPeak peak) {
        Instant periodStart = calendar.billingPeriod(peak.windowStart()).start();
        Instant dayStart = calendar.startOf(calendar.day(peak.windowStart()));
        List<LaterPeak> kept = laterPeaksBut(
                peak.chargeId(),
                each -> each.kw() <= peak.kw() || each.windowStart().isBefore(periodStart));
        if (kept.stream()
                .noneMatch(each -> each.chargeId().equals(peak.chargeId())
                        && !each.windowStart().isBefore(dayStart))) {
            kept.add(peak);
        }
        memory.put(memory.ledger().withLaterPeaks(kept));
    }

    private List<LaterPeak> laterPeaksBut(String chargeId, Predicate<LaterPeak> dropped) {
        List<LaterPeak> kept = new ArrayList<>(memory.ledger().laterPeaks());
        kept.removeIf(each -> each.chargeId().equals(chargeId) && dropped.test(each));
        return kept;
    }

    /** Into the period that now holds the moment at which it was set. */
    private void move(DemandPeak peak, Instant now, List<Output> outputs) {
        List<DemandPeak> others = new ArrayList<>(memory.ledger().peaks());
        if (others.remove(peak)) {
            memory.put(memory.ledger().withPeaks(others));
        }
        Instant middle = peak.periodStart()
                .plus(Duration.between(peak.periodStart(), peak.periodEnd()).dividedBy(2));
        Instant setAt = peak.windowStart() != null ? peak.windowStart() : Collections.min(List.of(middle, now));
        raise(
                peak.chargeId(),
                calendar.billingPeriod(setAt),
                peak.peakKw(),
                peak.measuredKw(),
                peak.windowStart(),
                outputs);
        for (LaterPeak later : memory.ledger().laterPeaks()) {
            if (later.chargeId().equals(peak.chargeId())) {
                raise(
                        later.chargeId(),
                        calendar.billingPeriod(later.windowStart()),
                        later.kw(),
                        later.kw(),
                        later.windowStart(),
                        outputs);
            }
        }
    }

    private void enter(EnteredPeak entered, List<Output> outputs) {
        BillingPeriod period = calendar.billingPeriod(calendar.startOf(entered.day()));
        DemandPeak known = memory.ledger().peak(entered.chargeId(), period);
        if (known != null && (entered.correction() || known.windowStart() == null)) {
            memory.put(memory.ledger()
                    .withLaterPeaks(laterPeaksBut(
                            entered.chargeId(),
                            each -> each.kw() > entered.kw()
                                    && calendar.billingPeriod(each.windowStart())
                                            .equals(period))));
            book(entered.chargeId(), period, entered.kw(), entered.kw(), null, outputs);
        } else {
            raise(entered.chargeId(), period, entered.kw(), entered.kw(), null, outputs);
        }
    }

    private void raise(
            String chargeId,
            BillingPeriod period,
            double kw,
            double measuredKw,
            @Nullable Instant windowStart,
            List<Output> outputs) {
        DemandPeak known = memory.ledger().peak(chargeId, period);
        if (known == null) {
            book(chargeId, period, kw, measuredKw, windowStart, outputs);
        } else if (kw > known.peakKw() + 1e-6) {
            book(chargeId, period, kw, Math.max(measuredKw, known.measuredKw()), windowStart, outputs);
        } else if (measuredKw > known.measuredKw() + 1e-6) {
            book(chargeId, period, known.peakKw(), measuredKw, known.windowStart(), outputs);
        }
    }

    private void book(
            String chargeId,
            BillingPeriod period,
            double kw,
            double measuredKw,
            @Nullable Instant windowStart,
            List<Output> outputs) {
        Ledger ledger = memory.ledger();
        double cost =
                calendar.demandRates(chargeId, period).cost(Math.max(kw, ledger.ratchetKw(chargeId, period, calendar)));
        DemandPeak peak = new DemandPeak(
                chargeId,
                period.start(),
                period.end(),
                kw,
                windowStart,
                cost,
                kw - measuredKw > 1e-6 ? kw - measuredKw : 0);
        DemandPeak known = ledger.peak(chargeId, period);
        if (peak.equals(known)) {
            return;
        }
        List<DemandPeak> peaks = new ArrayList<>(ledger.peaks());
        peaks.remove(known);
        peaks.add(peak);
        Instant sure = ledger.clock().sureTime(ledger.windowStart());
        Instant oldestRatchet = sure.minus(Duration.ofDays(31L * DemandRates.MAX_RATCHET_PERIODS));
        peaks.removeIf(each -> !each.periodEnd()
                .isAfter(each.chargeId().equals(Tariff.FLAT) ? oldestRatchet : sure.minus(KEPT_AFTER_PERIOD)));
        memory.put(ledger.withPeaks(peaks));
        outputs.add(peak);
    }

    /** An entry that names a month gets another day with another {@code billingDay}, and is no new entry for that. */
    private static boolean isSame(EnteredPeak one, EnteredPeak other) {
        return one.day().withDayOfMonth(1).equals(other.day().withDayOfMonth(1))
                && one.equals(new EnteredPeak(other.chargeId(), one.day(), other.kw(), other.correction()));
    }
}
