package dev.highwater.simulator.backtest;

import dev.highwater.simulator.replay.PowerRow;
import dev.highwater.simulator.replay.Visit;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How well drivers were served.
 *
 * @param shares of what it wanted, what each car got
 * @param calmShare of the cars that charged, those paused at most four times
 */
public record Service(double wantedKwh, double deliveredKwh, List<Double> shares, double calmShare) {
    public static final double SERVED_FROM = 0.9;
    private static final int CALM_PAUSES = 4;

    public static Service of(List<Visit> visits, List<PowerRow> rows) {
        Map<String, List<PowerRow>> bySession = rows.stream().collect(Collectors.groupingBy(PowerRow::sessionId));
        List<Double> shares = visits.stream()
                .map(visit -> visit.energyKwh() < 0.01
                        ? 1
                        : Math.min(1, kwh(bySession.getOrDefault(visit.id(), List.of())) / visit.energyKwh()))
                .toList();
        double calmShare = bySession.values().stream()
                .mapToInt(own -> pauses(own) <= CALM_PAUSES ? 1 : 0)
                .average()
                .orElse(1);
        return new Service(visits.stream().mapToDouble(Visit::energyKwh).sum(), kwh(rows), shares, calmShare);
    }

    public double energyShare() {
        return wantedKwh == 0 ? 1 : deliveredKwh / wantedKwh;
    }

    /** The share of cars that got at least 90% of what they wanted. */
    public double servedShare() {
        return shares.stream()
                .mapToInt(share -> share >= SERVED_FROM ? 1 : 0)
                .average()
                .orElse(1);
    }

    private static double kwh(List<PowerRow> rows) {
        return rows.stream().mapToDouble(PowerRow::kwh).sum();
    }

    private static long pauses(List<PowerRow> rows) {
        return IntStream.range(1, rows.size())
                .filter(i -> rows.get(i).start().isAfter(rows.get(i - 1).end().plusSeconds(1)))
                .count();
    }
}
