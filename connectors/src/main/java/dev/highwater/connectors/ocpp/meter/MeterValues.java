package dev.highwater.connectors.ocpp.meter;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.avro.ChargerConfig;
import dev.highwater.connectors.ocpp.rpc.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads the {@code meterValue} list of one message. */
public final class MeterValues {
    /** Entries this close describe one moment: some chargers stamp each measurand as they read it. */
    private static final Duration SAME_MOMENT = Duration.ofSeconds(2);

    private static final int LINES = 3;

    private final ChargerConfig charger;
    private final boolean exportIsImport;
    private final Runnable onRefusal;

    public MeterValues(ChargerConfig charger, boolean exportIsImport, Runnable onRefusal) {
        this.charger = charger;
        this.exportIsImport = exportIsImport;
        this.onRefusal = onRefusal;
    }

    /** More than the hardware can draw, allowing for a site file that derates it and a charger that disobeys. */
    public static double impossibleKw(ChargerConfig charger) {
        return impossibleAmps(charger) * charger.getVolts() * charger.getPhases() / 1000;
    }

    private static double impossibleAmps(ChargerConfig charger) {
        return 2 * Math.max(32, charger.getMaxAmps());
    }

    /** Oldest first. Entries are compared with each other, never with our clock. */
    public List<Reading> parse(JsonNode entries) {
        List<Sample> samples = new ArrayList<>();
        for (JsonNode entry : entries) {
            Instant time = Json.time(entry.path("timestamp"));
            for (JsonNode json : entry.path("sampledValue")) {
                Sample sample = Sample.parse(time, json);
                if (sample != null) {
                    samples.add(sample);
                }
            }
        }
        samples.sort(Comparator.comparing(MeterValues::order));
        List<Reading> readings = new ArrayList<>();
        int from = 0;
        for (int to = 1; to <= samples.size(); to++) {
            if (to == samples.size()
                    || order(samples.get(to)).isAfter(order(samples.get(from)).plus(SAME_MOMENT))) {
                readings.add(reading(samples.subList(from, to)));
                from = to;
            }
        }
        return readings;
    }

    private static Instant order(Sample sample) {
        return sample.time() == null ? Instant.EPOCH : sample.time();
    }

    private Reading reading(List<Sample> moment) {
        Map<Integer, Double> current = byPhase(moment, "Current.Import", sample -> true);
        if (current.isEmpty() && exportIsImport) {
            current = byPhase(moment, "Current.Export", sample -> true);
        }
        Double watts = total(byPhase(moment, "Power.Active.Import", sample -> true));
        Double kw = watts == null ? null : possible(watts / 1000, impossibleKw(charger));
        Double loneAmps = lone(current);
        Double volts = loneAmps == null ? null : lone(byPhase(moment, "Voltage", sample -> true));
        boolean stateOfCharge =
                moment.stream().anyMatch(sample -> sample.measurand().equals("SoC"));
        boolean battery = loneAmps != null
                && new DirectCurrent(loneAmps, current.containsKey(Sample.TOTAL), volts, kw, stateOfCharge)
                        .shownBy(charger);
        if (battery && kw == null && loneAmps != null && volts != null && DirectCurrent.aboveSupply(volts, charger)) {
            kw = possible(loneAmps * volts / 1000, impossibleKw(charger));
        }
        List<Double> amps = battery ? List.of() : amps(current);
        return new Reading(
                moment.get(moment.size() - 1).time(),
                kw == null && !amps.isEmpty() ? Double.valueOf(kw(amps, moment)) : kw,
                amps,
                total(byPhase(moment, Sample.REGISTER, sample -> !sample.atBegin())),
                total(byPhase(moment, Sample.REGISTER, Sample::atBegin)));
    }

    /** The one value of a quantity that is not given for each line, as on the battery side of a DC charger. */
    private static @Nullable Double lone(Map<Integer, Double> byPhase) {
        return byPhase.size() == 1 ? byPhase.values().iterator().next() : null;
    }

    private List<Double> amps(Map<Integer, Double> current) {
        List<Double> amps = new ArrayList<>();
        for (int line = 1; line <= LINES; line++) {
            if (current.containsKey(line)) {
                amps.addAll(Collections.nCopies(line - 1 - amps.size(), 0.0));
                amps.add(current.get(line));
            }
        }
        Double total = current.get(Sample.TOTAL);
        Double neutral = current.get(Sample.NEUTRAL);
        if (amps.isEmpty() && total != null) {
            // With no phase named it is the current of each, unless only their sum could be that high.
            double each = total > 1.25 * charger.getMaxAmps() ? total / charger.getPhases() : total;
            amps.addAll(Collections.nCopies(charger.getPhases(), each));
        } else if (amps.isEmpty() && neutral != null) {
            amps.add(neutral);
        }
        return amps.stream().anyMatch(each -> possible(each, impossibleAmps(charger)) == null)
                ? List.of()
                : amps.stream().map(each -> Math.max(0, each)).toList();
    }

    private double kw(List<Double> amps, List<Sample> moment) {
        Map<Integer, Double> voltage = byPhase(moment, "Voltage", sample -> true);
        double measured = voltage.getOrDefault(1, voltage.getOrDefault(Sample.TOTAL, 0.0));
        double volts = Math.abs(measured / charger.getVolts() - 1) < 0.2 ? measured : charger.getVolts();
        // A line-to-line charger shows one current on two terminals, so count no more lines than it has phases.
        double sum = amps.stream()
                .sorted(Comparator.reverseOrder())
                .limit(charger.getPhases())
                .mapToDouble(Double::doubleValue)
                .sum();
        return sum * volts / 1000;
    }

    /** A little below zero is a meter's noise. */
    private @Nullable Double possible(double value, double most) {
        if (value > most || value < -1) {
            onRefusal.run();
            return null;
        }
        return Math.max(0, value);
    }

    /** Values at the outlet outrank others, and present ones those from the session's start. */
    private static Map<Integer, Double> byPhase(List<Sample> moment, String measurand, Predicate<Sample> wanted) {
        Map<Integer, Double> values = new HashMap<>();
        int bestRank = 0;
        for (Sample sample : moment) {
            int rank = (sample.atOutlet() ? 2 : 0) + (sample.atBegin() ? 0 : 1);
            if (sample.measurand().equals(measurand) && wanted.test(sample) && rank >= bestRank) {
                if (rank > bestRank) {
                    values.clear();
                    bestRank = rank;
                }
                values.put(sample.phase(), sample.value());
            }
        }
        return values;
    }

    private static @Nullable Double total(Map<Integer, Double> byPhase) {
        byPhase.remove(Sample.NEUTRAL);
        if (byPhase.isEmpty() || byPhase.containsKey(Sample.TOTAL)) {
            return byPhase.get(Sample.TOTAL);
        }
        double sum = byPhase.values().stream().mapToDouble(Double::doubleValue).sum();
        return Double.isFinite(sum) ? Double.valueOf(sum) : null;
    }
}
