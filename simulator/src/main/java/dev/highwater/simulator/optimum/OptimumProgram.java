package dev.highwater.simulator.optimum;

import dev.highwater.optimizer.grid.Socket;
import dev.highwater.optimizer.lp.LinearProgram;
import dev.highwater.optimizer.lp.Solution;
import dev.highwater.optimizer.plan.Charge;
import dev.highwater.optimizer.plan.MarkCost;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.tariff.Tariff;
import dev.highwater.optimizer.tariff.TariffCalendar;
import dev.highwater.optimizer.tariff.Tiers;
import dev.highwater.simulator.bill.Bill;
import dev.highwater.simulator.bill.Biller;
import dev.highwater.simulator.bill.Quarters;
import dev.highwater.simulator.replay.PowerRow;
import dev.highwater.simulator.replay.Visit;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The offline optimum's linear program. A car's variables are its kWh in each piece of time. */
final class OptimumProgram {
    /** How many straight pieces stand in for a price that rises with load. */
    private static final int SLOPE_PIECES = 40;

    private static final double NOISE_KW = 1e-6;

    private final Hindsight facts;
    private final LinearProgram lp = new LinearProgram();
    private final Map<Visit, List<Drawn>> drawn = new LinkedHashMap<>();

    /** The variables for all charging in each quarter, in kWh. */
    private final Map<Integer, List<Integer>> charging = new TreeMap<>();

    private final double[] reachKw;

    private record Drawn(Instant start, Instant end, int kwh) {}

    OptimumProgram(Hindsight facts, List<Piece> pieces) {
        this.facts = facts;
        reachKw = new double[facts.quarters.count()];
        facts.visits.forEach(visit -> drawn.put(visit, new ArrayList<>()));
        pieces.forEach(this::add);
        drawn.forEach((visit, own) -> {
            int row = lp.rowAtMost(visit.energyKwh());
            own.forEach(each -> lp.set(row, each.kwh(), 1));
        });
        charging.keySet().forEach(this::payForEnergy);
        payForDemand();
    }

    List<PowerRow> solve() {
        Solution solution = lp.maximise();
        List<PowerRow> rows = new ArrayList<>();
        drawn.forEach((visit, own) -> {
            double kwPerAmp = facts.wiring.socket(visit.connector()).charger().kwPerAmp();
            for (Drawn each : own) {
                double kw = solution.value(each.kwh()) / Hours.between(each.start(), each.end());
                if (kw > NOISE_KW) {
                    append(rows, new PowerRow(visit.id(), each.start(), each.end(), kw, kw / kwPerAmp));
                }
            }
        });
        return rows;
    }

    private static void append(List<PowerRow> rows, PowerRow next) {
        PowerRow last = rows.isEmpty() ? null : rows.get(rows.size() - 1);
        if (last != null
                && last.sessionId().equals(next.sessionId())
                && last.end().equals(next.start())
                && Math.abs(last.kw() - next.kw()) < NOISE_KW) {
            rows.set(rows.size() - 1, new PowerRow(last.sessionId(), last.start(), next.end(), last.kw(), last.amps()));
        } else {
            rows.add(next);
        }
    }

    private void add(Piece piece) {
        int total = lp.variable(
                0, piece.capKw() * piece.hours(), facts.site.policy().energyValue());
        charging.computeIfAbsent(piece.quarter(), key -> new ArrayList<>()).add(total);
        int sum = lp.row(0, 0);
        lp.set(sum, total, -1);
        Map<Integer, Integer> circuitRows = new HashMap<>();
        piece.circuitAmps().forEach((row, amps) -> circuitRows.put(row, lp.rowAtMost(amps * piece.hours())));
        double mostKw = 0;
        for (Visit visit : piece.visits()) {
            Socket socket = facts.wiring.socket(visit.connector());
            Instant start = piece.firstMoment(visit);
            Instant end = piece.lastMoment(visit);
            int kwh = lp.variable(0, socket.charger().maxKw() * Hours.between(start, end), 0);
            lp.set(sum, kwh, 1);
            socket.rows().forEach(row -> {
                Integer circuitRow = circuitRows.get(row);
                if (circuitRow != null) {
                    lp.set(circuitRow, kwh, 1 / socket.charger().kwPerAmp());
                }
            });
            Objects.requireNonNull(drawn.get(visit)).add(new Drawn(start, end, kwh));
            mostKw += socket.charger().maxKw();
        }
        reachKw[piece.quarter()] = Math.max(reachKw[piece.quarter()], Math.min(mostKw, piece.capKw()));
    }

    private void payForEnergy(int quarter) {
        double price = facts.prices[quarter];
        double buildingKw = facts.buildingKw[quarter];
        chargingIn(quarter).forEach(total -> lp.addGain(total, -price));
        double exportPrice = facts.site.calendar().exportPrice(facts.quarters.startOf(quarter));
        if (buildingKw < 0 && price > exportPrice) {
            int row = lp.rowAtMost(0);
            lp.set(row, lp.variable(0, -buildingKw * Quarters.HOURS, price - exportPrice), 1);
            chargingIn(quarter).forEach(total -> lp.set(row, total, -1));
        }
        double slope = facts.site.tariff().energy().slopePerKw();
        if (slope > 0) {
            int row = lp.row(0, 0);
            chargingIn(quarter).forEach(total -> lp.set(row, total, -1));
            double widthKw = reachKw[quarter] / SLOPE_PIECES;
            for (int piece = 0; piece < SLOPE_PIECES; piece++) {
                double middleKw = Math.max(0, buildingKw + widthKw * (piece + 0.5));
                lp.set(row, lp.variable(0, widthKw * Quarters.HOURS, -slope * middleKw), 1);
            }
        }
    }

    private void payForDemand() {
        TariffCalendar calendar = facts.site.calendar();
        List<Bill.DemandLine> alone = facts.biller.bill(facts.buildingKw).demand();
        Map<Instant, Integer> flatPeaks = new TreeMap<>();
        for (int i = 0; i < alone.size(); i++) {
            Biller.Demand demand = facts.biller.demands().get(i);
            int peak = peakOf(demand);
            Tiers rates = calendar.demandRates(demand.chargeId(), demand.period());
            int billed = MarkCost.add(
                    lp, new Charge(demand.chargeId(), rates, alone.get(i).billedKw()), 1);
            atLeast(billed, 1, peak);
            if (demand.chargeId().equals(Tariff.FLAT)) {
                flatPeaks.forEach((start, earlier) ->
                        atLeast(billed, calendar.ratchetKw(demand.period(), Map.of(start, 1.0)), earlier));
                flatPeaks.put(demand.period().start(), peak);
            }
        }
    }

    private int peakOf(Biller.Demand demand) {
        int peak = lp.variable(0, LinearProgram.UNBOUNDED, 0);
        for (Biller.Window window : demand.windows()) {
            List<Integer> totals = IntStream.range(window.first(), window.end())
                    .boxed()
                    .flatMap(quarter -> chargingIn(quarter).stream())
                    .toList();
            if (!totals.isEmpty()) {
                double hours = (window.end() - window.first()) * Quarters.HOURS;
                int row = lp.rowAtMost(-window.meanOf(facts.buildingKw) * hours);
                totals.forEach(total -> lp.set(row, total, 1));
                lp.set(row, peak, -hours);
            }
        }
        return peak;
    }

    private void atLeast(int variable, double share, int other) {
        if (share > 0) {
            int row = lp.rowAtMost(0);
            lp.set(row, other, share);
            lp.set(row, variable, -1);
        }
    }

    private List<Integer> chargingIn(int quarter) {
        return charging.getOrDefault(quarter, List.of());
    }
}
