package dev.highwater.inputs.tariff;

import static dev.highwater.optimizer.tariff.Schedule.HALF_HOURS;

import dev.highwater.avro.ScheduleSpan;
import dev.highwater.optimizer.check.Require;
import dev.highwater.optimizer.tariff.Schedule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The period of every half hour of the year. It converts between the model's tables and the short spans on the wire. */
final class ScheduleGrid {
    static final List<Integer> ALL_MONTHS = IntStream.rangeClosed(1, 12).boxed().toList();

    /** One half hour of the working days, or the other days, of a month (1 to 12). */
    record Cell(int month, boolean weekend, int halfHour) {}

    private final int[][] weekdays = new int[12][HALF_HOURS];
    private final int[][] weekends = new int[12][HALF_HOURS];

    static ScheduleGrid of(List<ScheduleSpan> spans) {
        ScheduleGrid grid = new ScheduleGrid();
        spans.forEach(span -> cells(span).forEach(cell -> grid.set(cell, span.getPeriod())));
        return grid;
    }

    static List<Cell> wholeYear() {
        return cells(ScheduleSpan.newBuilder().setPeriod(0).build());
    }

    static List<Cell> cells(ScheduleSpan span) {
        Require.between("a span's startMinute", span.getStartMinute(), 0, 1440);
        Require.between("a span's endMinute", span.getEndMinute(), span.getStartMinute(), 1440);
        Require.that(
                span.getStartMinute() % 30 == 0 && span.getEndMinute() % 30 == 0,
                "a span must start and end on the hour or the half hour");
        List<Cell> cells = new ArrayList<>();
        for (int month : span.getMonths().isEmpty() ? ALL_MONTHS : span.getMonths()) {
            Require.between("a span's month", month, 1, 12);
            for (int half = span.getStartMinute() / 30; half < span.getEndMinute() / 30; half++) {
                if (span.getWeekdays()) {
                    cells.add(new Cell(month, false, half));
                }
                if (span.getWeekends()) {
                    cells.add(new Cell(month, true, half));
                }
            }
        }
        return cells;
    }

    void set(Cell cell, int period) {
        (cell.weekend() ? weekends : weekdays)[cell.month() - 1][cell.halfHour()] = period;
    }

    Schedule toSchedule() {
        return new Schedule(table(weekdays), table(weekends));
    }

    /** One span for each run of a period other than 0, shared by the months that have the same run. */
    List<ScheduleSpan> toSpans() {
        Map<Run, List<Integer>> monthsByRun = new LinkedHashMap<>();
        for (int month : ALL_MONTHS) {
            int[] weekday = weekdays[month - 1];
            int[] weekend = weekends[month - 1];
            boolean alike = Arrays.equals(weekday, weekend);
            List<Run> runs = runs(weekday, true, alike);
            if (!alike) {
                runs.addAll(runs(weekend, false, true));
            }
            runs.forEach(run ->
                    monthsByRun.computeIfAbsent(run, first -> new ArrayList<>()).add(month));
        }
        List<ScheduleSpan> spans = new ArrayList<>();
        monthsByRun.forEach((run, months) -> spans.add(new ScheduleSpan(
                run.period(),
                months.size() == 12 ? List.of() : months,
                run.weekdays(),
                run.weekends(),
                run.from() * 30,
                run.to() * 30)));
        return spans;
    }

    private record Run(int period, boolean weekdays, boolean weekends, int from, int to) {}

    private static List<Run> runs(int[] day, boolean onWeekdays, boolean onWeekends) {
        List<Run> runs = new ArrayList<>();
        int from = 0;
        for (int to = 1; to <= HALF_HOURS; to++) {
            if (to == HALF_HOURS || day[to] != day[from]) {
                if (day[from] != 0) {
                    runs.add(new Run(day[from], onWeekdays, onWeekends, from, to));
                }
                from = to;
            }
        }
        return runs;
    }

    private static List<List<Integer>> table(int[][] months) {
        return Arrays.stream(months)
                .map(day -> Arrays.stream(day).boxed().toList())
                .toList();
    }
}
