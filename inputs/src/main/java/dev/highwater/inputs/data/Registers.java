package dev.highwater.inputs.data;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Meter registers: energy that counts up, of which the differences matter. */
final class Registers {
    private static final int RISES_THAT_PROVE = 48;
    private static final int RISES_THAT_SUGGEST = 3;
    private static final int LONGEST_DROPOUT = 2000;

    private Registers() {}

    /** Energy per interval goes down about as often as up. A register seldom does, and dwarfs its steps. */
    static boolean isRegister(List<Reading> readings, Column column, Findings findings) {
        double[] values = readings.stream()
                .filter(Reading::hasValue)
                .mapToDouble(Reading::value)
                .toArray();
        int rises = 0;
        int falls = 0;
        int tinySteps = 0;
        for (int i = 1; i < values.length; i++) {
            double step = values[i] - values[i - 1];
            rises += step > 0 ? 1 : 0;
            falls += step < 0 ? 1 : 0;
            tinySteps += step != 0 && Math.abs(step) * 200 < values[i] ? 1 : 0;
        }
        boolean climbs = falls * 10 <= rises;
        boolean dwarfs = tinySteps * 10 >= (rises + falls) * 9;
        if (climbs && (rises >= RISES_THAT_PROVE || (dwarfs && rises >= RISES_THAT_SUGGEST))) {
            return true;
        } else if (rises > 0 && (dwarfs || (climbs && rises >= RISES_THAT_SUGGEST))) {
            throw findings.error("%s may be a register or energy per interval; give --column register_kwh=%s or kwh=%s"
                    .formatted(column.quoted(), column.quoted(), column.quoted()));
        }
        return false;
    }

    /** The kWh between readings. A small fall is export; one of over half is a dropout or a new meter. */
    static List<Span> differences(List<Reading> all, Table table) {
        List<Reading> readings = all.stream().filter(Reading::hasValue).toList();
        if (readings.size() < 2) {
            throw table.findings.error("a register needs two readings or more");
        }
        List<Span> spans = new ArrayList<>();
        Reading last = readings.get(0);
        for (int i = 1; i < readings.size(); i++) {
            Reading reading = readings.get(i);
            double before = last.value();
            if (before > 0 && reading.value() >= 0 && reading.value() < before / 2 && before - reading.value() > 1) {
                // After a dropout the count jumps back to where it was; after a reset it climbs from the bottom.
                boolean recovers = readings.subList(i, Math.min(readings.size(), i + LONGEST_DROPOUT)).stream()
                        .filter(later -> later.value() != reading.value())
                        .findFirst()
                        .filter(later -> later.value() >= before)
                        .isPresent();
                table.setAside(
                        reading.row(),
                        BadRow.idle(recovers ? "a register that dropped out" : "a register that started again"));
                last = recovers ? last : reading;
            } else if (at(reading).isAfter(at(last))) {
                spans.add(new Span(at(last), at(reading), reading.value() - before));
                last = reading;
            }
        }
        return spans;
    }

    /** In a row that has a start and an end, the register was read at the end. */
    private static Instant at(Reading reading) {
        return reading.end() == null ? reading.time() : reading.end();
    }
}
