package dev.highwater.inputs.tariff;

import dev.highwater.avro.ScheduleSpan;
import dev.highwater.inputs.tariff.ScheduleGrid.Cell;
import dev.highwater.inputs.text.Words;
import dev.highwater.inputs.yaml.Section;
import dev.highwater.inputs.yaml.Value;
import java.time.LocalTime;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code hours}, {@code days} and {@code months} of a tariff period in a site file. */
final class PeriodTimes {
    private static final int DAY_MINUTES = 1440;
    private static final String DASH = " *[-\u2013] *";
    private static final Pattern HOURS = Pattern.compile("(\\d\\d?)(?::([03]0))?" + DASH + "(\\d\\d?)(?::([03]0))?");
    private static final Pattern MONTHS = Pattern.compile("(\\w+)(?:" + DASH + "(\\w+))?");

    private PeriodTimes() {}

    static List<Cell> cells(Section keys) {
        String days = keys.find("days")
                .map(value -> value.oneOf(List.of("weekdays", "weekends", "all")))
                .orElse("all");
        List<Integer> months = months(keys);
        BitSet halfHours = new BitSet();
        keys.items("hours").forEach(hours -> addHours(hours, halfHours));
        ScheduleSpan wholeDays =
                new ScheduleSpan(0, months, !days.equals("weekends"), !days.equals("weekdays"), 0, DAY_MINUTES);
        return ScheduleGrid.cells(wholeDays).stream()
                .filter(cell -> halfHours.isEmpty() || halfHours.get(cell.halfHour()))
                .toList();
    }

    /** Empty when the key is left out. A range may run over New Year. */
    static List<Integer> months(Section keys) {
        Set<Integer> months = new TreeSet<>();
        for (Value item : keys.items("months")) {
            Matcher range = MONTHS.matcher(item.text());
            Month month = month(item, range.matches() ? range.group(1) : "");
            Month last = range.group(2) == null ? month : month(item, range.group(2));
            for (; month != last; month = month.plus(1)) {
                months.add(month.getValue());
            }
            months.add(last.getValue());
        }
        return List.copyOf(months);
    }

    static String describe(Cell cell) {
        return "%s on %s in %s"
                .formatted(
                        LocalTime.MIDNIGHT.plusMinutes(30L * cell.halfHour()),
                        cell.weekend() ? "weekends" : "weekdays",
                        Month.of(cell.month()).getDisplayName(TextStyle.FULL, Locale.ENGLISH));
    }

    private static void addHours(Value hours, BitSet halfHours) {
        Matcher range = HOURS.matcher(hours.text());
        if (range.matches()) {
            int from = minute(range, 1);
            int to = minute(range, 3);
            if (from != to && from < DAY_MINUTES && to <= DAY_MINUTES) {
                halfHours.set(from / 30, (from < to ? to : DAY_MINUTES) / 30);
                halfHours.set(0, from < to ? 0 : to / 30);
                return;
            }
        }
        throw hours.expected("a range on the 24-hour clock with whole or half hours, such as 16:00-21:30");
    }

    private static int minute(Matcher range, int group) {
        return Integer.parseInt(range.group(group)) * 60 + ("30".equals(range.group(group + 1)) ? 30 : 0);
    }

    private static Month month(Value item, String text) {
        return text.matches("0?[1-9]|1[0-2]")
                ? Month.of(Integer.parseInt(text))
                : Words.month(text)
                        .orElseThrow(() -> item.expected("a month or a range, such as jun-sep or [1, 2, 12]"));
    }
}
