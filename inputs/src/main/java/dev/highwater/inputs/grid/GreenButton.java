package dev.highwater.inputs.grid;

import dev.highwater.inputs.InputException;
import dev.highwater.inputs.grid.GreenButtonFeed.Entry;
import dev.highwater.inputs.grid.GreenButtonFeed.Reading;
import dev.highwater.inputs.grid.Grid.Row;
import dev.highwater.inputs.text.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** A Green Button feed's electricity as rows: for each meter, its finest series of energy in and out. */
final class GreenButton {
    private static final List<String> HEADER = List.of("meter", "start", "end", "import (Wh)", "export (Wh)");
    private static final String WATT_HOURS = "72";
    private static final String WATTS = "38";
    private static final String REVERSE = "19";
    private static final Set<String> FLOWS = Set.of("0", "1", "4", REVERSE);
    private static final Set<String> RUNNING_TOTALS = Set.of("1", "2", "3", "9");

    private GreenButton() {}

    private record Series(String meter, Map<String, String> type, long stepSeconds) {
        String code(String name) {
            return type.getOrDefault(name, "0");
        }

        boolean isElectricity() {
            return Set.of(WATT_HOURS, WATTS).contains(code("uom"))
                    && Set.of("0", "1", "2").contains(code("commodity"))
                    && FLOWS.contains(code("flowDirection"))
                    && !RUNNING_TOTALS.contains(code("accumulationBehaviour"));
        }
    }

    static Grid grid(GreenButtonFeed feed, Consumer<String> notes) {
        Map<Series, List<Reading>> all = series(feed);
        List<Row> rows = new ArrayList<>(List.of(new Row(0, HEADER)));
        int used = 0;
        int meterNumber = 0;
        for (String meter : all.keySet().stream().map(Series::meter).distinct().toList()) {
            Optional<Series> in = finest(all, meter, false);
            if (in.isEmpty()) {
                continue;
            }
            // A net series has the exports in it already.
            Optional<Series> out =
                    in.get().code("flowDirection").equals("4") ? Optional.empty() : finest(all, meter, true);
            Map<String, String> exports = new HashMap<>();
            out.ifPresent(series -> all.getOrDefault(series, List.of())
                    .forEach(reading -> exports.put(span(reading), wattHours(series, reading))));
            meterNumber++;
            for (Reading reading : all.getOrDefault(in.get(), List.of())) {
                String export = exports.get(span(reading));
                used += export == null ? 1 : 2;
                rows.add(new Row(
                        rows.size(),
                        List.of(
                                Integer.toString(meterNumber),
                                time(reading.start(), "0"),
                                time(reading.start(), reading.duration()),
                                wattHours(in.get(), reading),
                                export == null ? "" : export)));
            }
        }
        if (meterNumber == 0) {
            throw new InputException(
                    feed.file(), "this XML has no Green Button interval readings of electricity in Wh or W");
        }
        int unused = all.values().stream().mapToInt(List::size).sum() - used;
        if (unused > 0) {
            notes.accept("left out: %s of gas, running totals or a coarser series"
                    .formatted(Words.count(unused, "reading")));
        }
        return Grid.ofRecords("Green Button XML", rows);
    }

    /** A MeterReading entry links its blocks to their type. Without such links, a block has the type last seen. */
    private static Map<Series, List<Reading>> series(GreenButtonFeed feed) {
        Map<String, Map<String, String>> types = new HashMap<>();
        Map<String, String> latest = Map.of();
        for (Entry entry : feed.entries()) {
            if (!entry.readingType().isEmpty()) {
                entry.own().forEach(address -> types.put(address, entry.readingType()));
                latest = latest.isEmpty() ? entry.readingType() : latest;
            }
        }
        Map<String, Map<String, String>> typeOfBlocks = new HashMap<>();
        for (Entry entry : feed.entries()) {
            entry.related().stream()
                    .filter(types::containsKey)
                    .findFirst()
                    .map(types::get)
                    .ifPresent(type -> entry.related().forEach(address -> typeOfBlocks.put(address, type)));
        }
        Map<Series, List<Reading>> series = new LinkedHashMap<>();
        for (Entry entry : feed.entries()) {
            latest = entry.readingType().isEmpty() ? latest : entry.readingType();
            if (!entry.readings().isEmpty()) {
                String address = entry.own().isEmpty() ? "" : entry.own().get(0);
                Map<String, String> type =
                        typeOfBlocks.getOrDefault(address.replaceFirst("(/IntervalBlock)/.*", "$1"), latest);
                int cut = address.indexOf("/MeterReading");
                series.computeIfAbsent(
                                new Series(cut < 0 ? "" : address.substring(0, cut), type, step(entry)),
                                first -> new ArrayList<>())
                        .addAll(entry.readings());
            }
        }
        return series;
    }

    private static Optional<Series> finest(Map<Series, List<Reading>> all, String meter, boolean reverse) {
        return all.keySet().stream()
                .filter(each -> each.meter().equals(meter)
                        && each.isElectricity()
                        && each.code("flowDirection").equals(REVERSE) == reverse)
                .min(Comparator.comparing((Series each) -> each.code("uom").equals(WATTS))
                        .thenComparingLong(Series::stepSeconds));
    }

    /** A block's usual interval. Days and billing periods vary in length, so they all count as the shortest day. */
    private static long step(Entry block) {
        long[] lengths = block.readings().stream()
                .mapToLong(reading -> seconds(reading.duration()))
                .filter(length -> length > 0)
                .sorted()
                .toArray();
        return lengths.length == 0 ? Long.MAX_VALUE : Math.min(lengths[lengths.length / 2], 23 * 3600);
    }

    private static String span(Reading reading) {
        return reading.start() + "+" + reading.duration();
    }

    /** What cannot be read is passed on as it is, for the table to set aside. */
    private static String time(String start, String later) {
        return seconds(start) < 0 || seconds(later) < 0
                ? start + " + " + later
                : Instant.ofEpochSecond(seconds(start) + seconds(later)).toString();
    }

    private static long seconds(String text) {
        return text.matches("\\d{1,11}(\\.0+)?") ? (long) Double.parseDouble(text) : -1;
    }

    private static String wattHours(Series series, Reading reading) {
        String power = series.code("powerOfTenMultiplier");
        if (!reading.value().matches("-?\\d{1,18}(\\.\\d{1,18})?")) {
            return reading.value().isEmpty() ? "" : "value " + reading.value();
        } else if (!power.matches("-?\\d{1,2}")) {
            return "powerOfTenMultiplier " + power;
        }
        BigDecimal value = new BigDecimal(reading.value()).scaleByPowerOfTen(Integer.parseInt(power));
        if (series.code("uom").equals(WATTS)) {
            value = value.multiply(BigDecimal.valueOf(seconds(reading.duration()) / 3600.0), MathContext.DECIMAL64);
        }
        return value.toPlainString();
    }
}
