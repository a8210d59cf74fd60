package dev.highwater.inputs.data;

import dev.highwater.inputs.cell.Stamp;
import dev.highwater.inputs.cell.Stamp.Day;
import dev.highwater.inputs.cell.Stamp.Spelling;
import dev.highwater.inputs.data.ReadOptions.DateOrder;
import dev.highwater.inputs.grid.Grid.Row;
import dev.highwater.inputs.text.Words;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** Works out whether a file's dates have the day or the month first, from all of them together. */
final class DateOrders {
    private final Map<Day, Duration> firstClock = new HashMap<>();
    private final Map<Day, Duration> lastClock = new HashMap<>();
    private String example = "";

    private DateOrders() {}

    static DateOrder of(Table table, List<TimeColumn> columns) {
        if (table.options.dateOrder != null) {
            return table.options.dateOrder;
        }
        DateOrders dates = new DateOrders();
        for (Row row : table.rows()) {
            columns.forEach(column -> dates.add(table, column, row));
        }
        return dates.firstClock.isEmpty() ? DateOrder.YMD : dates.decide(table.findings);
    }

    /** Empty for a day that no calendar has. Years under 100, such as 14 and 0014, are in this century. */
    static Optional<LocalDate> date(Day day, DateOrder order) {
        try {
            return Optional.of(
                    switch (day.spelling() == Spelling.YEAR_FIRST ? DateOrder.YMD : order) {
                        case YMD -> LocalDate.of(year(day.first()), day.second(), day.third());
                        case DMY -> LocalDate.of(year(day.third()), day.second(), day.first());
                        case MDY -> LocalDate.of(year(day.third()), day.first(), day.second());
                    });
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    private static int year(int written) {
        return written < 100 ? 2000 + written : written;
    }

    private void add(Table table, TimeColumn column, Row row) {
        String text = column.text(row);
        if (text.length() > 4
                && text.charAt(4) == '-'
                && Character.isDigit(text.charAt(2))
                && Character.isDigit(text.charAt(1))) {
            return; // ISO 8601, and most files: not worth parsing twice
        }
        Stamp stamp = column.stamp(row).orElse(null);
        Day day = stamp == null ? null : stamp.day();
        if (stamp == null || day == null || day.spelling() == Spelling.YEAR_FIRST) {
            return;
        }
        Duration clock = stamp.clock() == null ? Duration.ZERO : stamp.clock();
        firstClock.merge(day, clock, (a, b) -> a.compareTo(b) < 0 ? a : b);
        lastClock.merge(day, clock, (a, b) -> a.compareTo(b) > 0 ? a : b);
        if (example.isEmpty()) {
            example = "%s (%s)".formatted(Words.quote(text), table.kind().place(row));
        }
    }

    private DateOrder decide(Findings findings) {
        List<DateOrder> possible = new ArrayList<>(List.of(DateOrder.DMY, DateOrder.MDY));
        if (allSpelled(Spelling.PAIRS)) {
            possible.add(DateOrder.YMD);
        }
        List<DateOrder> valid = best(possible, this::validDays);
        DateOrder first = valid.get(0);
        boolean agree = firstClock.keySet().stream()
                .allMatch(day ->
                        valid.stream().allMatch(order -> date(day, order).equals(date(day, first))));
        if (agree || allSpelled(Spelling.DOTTED)) {
            requireOneOrder(first, findings);
            findings.note("dates such as %s are read as %s".formatted(example, words(first)));
            return first;
        }
        List<DateOrder> flowing = best(valid, this::midnightsCrossed);
        String option = "--date-order "
                + valid.stream()
                        .map(order -> order.name().toLowerCase(Locale.ROOT))
                        .collect(Collectors.joining(" or "));
        if (flowing.size() > 1) {
            throw findings.error("dates such as %s may be %s; give %s"
                    .formatted(
                            example,
                            valid.stream().map(DateOrders::words).collect(Collectors.joining(" or ")),
                            option));
        }
        findings.note("dates such as %s are read as %s, as only then do the days follow each other; %s settles it"
                .formatted(example, words(flowing.get(0)), option));
        return flowing.get(0);
    }

    /** A spreadsheet in the wrong locale turns some dates round, and nothing tells which. */
    private void requireOneOrder(DateOrder order, Findings findings) {
        DateOrder other = order == DateOrder.DMY ? DateOrder.MDY : DateOrder.DMY;
        if (order != DateOrder.YMD
                && firstClock.keySet().stream()
                        .anyMatch(day ->
                                date(day, order).isEmpty() && date(day, other).isPresent())) {
            throw findings.error("some dates have the day first and some the month; mend them, or give --date-order dmy"
                    + " or mdy to set aside those that do not fit");
        }
    }

    private boolean allSpelled(Spelling spelling) {
        return firstClock.keySet().stream().allMatch(day -> day.spelling() == spelling);
    }

    private long validDays(DateOrder order) {
        return firstClock.keySet().stream()
                .filter(day -> date(day, order).isPresent())
                .count();
    }

    /** How often the next day starts less than 24 hours after a day's last time. */
    private long midnightsCrossed(DateOrder order) {
        Map<LocalDate, Duration> starts = new HashMap<>();
        firstClock.forEach((day, clock) -> date(day, order).ifPresent(date -> starts.put(date, clock)));
        return lastClock.entrySet().stream()
                .filter(last -> date(last.getKey(), order)
                        .map(date -> starts.get(date.plusDays(1)))
                        .filter(start -> start.compareTo(last.getValue()) < 0)
                        .isPresent())
                .count();
    }

    private static List<DateOrder> best(List<DateOrder> orders, ToLongFunction<DateOrder> merit) {
        long most = orders.stream()
                .map(merit::applyAsLong)
                .max(Comparator.naturalOrder())
                .orElse(0L);
        return orders.stream().filter(order -> merit.applyAsLong(order) == most).toList();
    }

    private static String words(DateOrder order) {
        return switch (order) {
            case DMY -> "day first";
            case MDY -> "month first";
            case YMD -> "year first";
        };
    }
}
