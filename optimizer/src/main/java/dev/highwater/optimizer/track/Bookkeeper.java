package dev.highwater.optimizer.track;

import dev.highwater.optimizer.event.History;
import dev.highwater.optimizer.grid.BuildingLoad;
import dev.highwater.optimizer.grid.DemandResponse;
import dev.highwater.optimizer.grid.PublishedPrices;
import dev.highwater.optimizer.grid.ThermalModel;
import dev.highwater.optimizer.learn.Chronicle;
import dev.highwater.optimizer.output.DemandPeak;
import dev.highwater.optimizer.output.LoadStep;
import dev.highwater.optimizer.output.Output;
import dev.highwater.optimizer.site.Algorithm;
import dev.highwater.optimizer.site.EnteredPeak;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.ConnectorState;
import dev.highwater.optimizer.state.Heat;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.Ledger;
import dev.highwater.optimizer.state.MeterState;
import dev.highwater.optimizer.state.Signals;
import dev.highwater.optimizer.state.SiteMemory;
import dev.highwater.optimizer.tariff.BillingPeriod;
import dev.highwater.optimizer.tariff.DemandRates;
import dev.highwater.optimizer.tariff.Tariff;
import dev.highwater.optimizer.tariff.TariffCalendar;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Closes demand windows as the site's clock passes them: peaks, energy, history and the transformer's heat. */
public final class Bookkeeper {
    /** After a longer silence there is nothing to book, and the ledger jumps to the present. */
    private static final Duration LONGEST_GAP = Duration.ofDays(2);

    /** A larger miss, as a share of the mark, is the building's own doing and no error of steering. */
    private static final double MOST_OVERSHOOT = 0.02;

    private final Site site;
    private final TariffCalendar calendar;
    private final SiteMemory memory;
    private final Chronicle chronicle;

    public Bookkeeper(Site site, SiteMemory memory, Chronicle chronicle) {
        this.site = site;
        this.calendar = site.calendar();
        this.memory = memory;
        this.chronicle = chronicle;
    }

    /** Closes every window that has ended by now; true if there was one, or the ledger is new. */
    public boolean advance(Instant now, List<Output> outputs) {
        if (memory.hasLedger() && now.isBefore(memory.ledger().windowEnd())) {
            return false;
        }
        if (!memory.hasLedger()) {
            Instant start = calendar.windowStart(now);
            memory.put(new Ledger(start, endOfWindow(start), 0, List.of(), List.of(), null, 0, null));
        }
        while (!now.isBefore(memory.ledger().windowEnd())) {
            Instant end = memory.ledger().windowEnd();
            close(end.plus(LONGEST_GAP).isBefore(now) ? calendar.windowStart(now) : end, outputs);
        }
        return true;
    }

    /** Takes in the peaks that the operator has entered, and corrections of them. */
    public void enterPeaks(List<Output> outputs) {
        for (EnteredPeak entered : site.enteredPeaks()) {
            BillingPeriod period = calendar.billingPeriod(calendar.startOf(entered.day()));
            DemandPeak known = memory.ledger().peak(entered.chargeId(), period);
            boolean corrected = known != null && known.windowStart() == null && known.peakKw() != entered.kw();
            if (known == null || known.peakKw() < entered.kw() || corrected) {
                book(entered.chargeId(), period, entered.kw(), null, outputs);
            }
        }
    }

    private void close(Instant nextStart, List<Output> outputs) {
        Ledger ledger = memory.ledger();
        Instant start = ledger.windowStart();
        Instant end = ledger.windowEnd();
        double hours = Hours.between(start, end);
        LoadStep load = takeWindow(ledger, nextStart, hours);
        double siteKw = load.buildingKw() + load.chargingKw();

        BillingPeriod period = calendar.billingPeriod(start);
        for (String chargeId : calendar.chargesAt(start)) {
            DemandPeak known = memory.ledger().peak(chargeId, period);
            if (known == null || siteKw > known.peakKw() + 1e-6) {
                book(chargeId, period, Math.max(0, siteKw), start, outputs);
            }
        }
        List<LoadStep> today = calendar.day(nextStart).equals(calendar.day(start))
                ? Stream.concat(ledger.today().stream(), Stream.of(load)).toList()
                : List.of();
        double periodKwh = nextStart.isBefore(period.end()) ? ledger.periodKwh() + Math.max(0, siteKw) * hours : 0;
        memory.put(new Ledger(
                nextStart,
                endOfWindow(nextStart),
                periodKwh,
                memory.ledger().peaks(),
                today,
                siteKw,
                nextStart.isBefore(period.end()) ? overshootKw(ledger, load) : 0,
                heatAfter(ledger.heat(), siteKw, hours)));

        Signals signals = DemandResponse.afterWindow(memory.signals(), end, siteKw);
        if (!signals.equals(memory.signals())) {
            memory.put(signals);
        }
        MeterState meter = memory.meter();
        if (meter != null && BuildingLoad.staleAt(site, meter).isAfter(start)) {
            chronicle.recordLoads(List.of(new History.Load(start, end, load.buildingKw())), end);
        }
    }

    /** The window's mean loads; the counters start again at {@code nextStart}. */
    private LoadStep takeWindow(Ledger ledger, Instant nextStart, double hours) {
        Instant end = ledger.windowEnd();
        double chargingKwh = 0;
        for (ConnectorState connector : List.copyOf(memory.connectors())) {
            if (connector.draw().windowKwh() > 0 || connector.draw().kwhUntil(end) > 0) {
                ConnectorState accrued = connector.accruedTo(end);
                chargingKwh += accrued.draw().windowKwh();
                memory.put(accrued.withDraw(accrued.draw().accrued(nextStart, 0)));
            }
        }
        MeterState meter = memory.meter() == null ? null : memory.meter().accruedTo(end);
        if (meter != null) {
            memory.put(meter.withWindow(nextStart, 0, 0));
        }
        double price = calendar.importPrice(
                ledger.windowStart(),
                ledger.periodKwh(),
                PublishedPrices.at(memory.signals().prices(), ledger.windowStart()));
        return new LoadStep(
                ledger.windowStart(),
                end,
                meter == null ? 0 : meter.windowKwh() / hours,
                chargingKwh / hours,
                meter == null ? 0 : meter.windowSolarKwh() / hours,
                price);
    }

    private void book(
            String chargeId, BillingPeriod period, double kw, @Nullable Instant windowStart, List<Output> outputs) {
        Ledger ledger = memory.ledger();
        double cost =
                calendar.demandRates(chargeId, period).cost(Math.max(kw, ledger.ratchetKw(chargeId, period, calendar)));
        DemandPeak peak = new DemandPeak(chargeId, period.start(), period.end(), kw, windowStart, cost);
        List<DemandPeak> peaks = new ArrayList<>(ledger.peaks());
        peaks.remove(ledger.peak(chargeId, period));
        peaks.add(peak);
        Instant oldestRatchet = ledger.windowStart().minus(Duration.ofDays(31L * DemandRates.MAX_RATCHET_PERIODS));
        peaks.removeIf(each ->
                !each.periodEnd().isAfter(each.chargeId().equals(Tariff.FLAT) ? oldestRatchet : ledger.windowStart()));
        memory.put(ledger.withPeaks(peaks));
        outputs.add(peak);
    }

    /** Every miss becomes the new paid-for peak, so without an allowance for misses the mark would creep up all month. */
    private double overshootKw(Ledger ledger, LoadStep load) {
        // The published planners pass their marks on purpose when cars are due, which is no miss.
        if (site.policy().algorithm() != Algorithm.EXPECTED_VALUE) {
            return 0;
        }
        Double markKw = memory.plan() == null ? null : memory.plan().markKw();
        if (markKw == null || load.chargingKw() == 0) {
            return ledger.overshootKw();
        }
        double aboveMarkKw = load.buildingKw() + load.chargingKw() - markKw;
        return Math.min(MOST_OVERSHOOT * markKw, ledger.overshootKw() + Math.max(0, aboveMarkKw));
    }

    private @Nullable Heat heatAfter(@Nullable Heat heat, double siteKw, double hours) {
        if (site.transformer() == null) {
            return null;
        }
        ThermalModel model = new ThermalModel(site.transformer());
        double ambientCelsius = model.ambientCelsius(memory.meter());
        return model.after(heat == null ? model.settled(siteKw, ambientCelsius) : heat, siteKw, ambientCelsius, hours);
    }

    private Instant endOfWindow(Instant start) {
        return calendar.windowStart(start.plus(calendar.window()));
    }
}
