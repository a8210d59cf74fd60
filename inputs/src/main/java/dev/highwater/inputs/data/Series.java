package dev.highwater.inputs.data;

import static dev.highwater.inputs.data.Field.WHEN;

import dev.highwater.inputs.data.ReadOptions.Stamps;
import dev.highwater.inputs.data.TimeColumn.Content;
import dev.highwater.inputs.grid.Grid.Row;
import dev.highwater.inputs.text.Words;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The times of a meter, price or temperature file: in order, each once, and right across clock changes. */
final class Series {
    private static final String OF =
            "(interval|period|reading|read|delivery|settlement|usage|valid|hour|utc|local)?(date|time|datetime)?";
    private static final Field TIME = Field.of(
            "time",
            OF + "(start(s|ing)?|begin(ning|n)?|from|von)" + WHEN,
            "(?=.)" + OF + WHEN + "|mtu.*|zeitstempel|zeitpunkt|dateheure|horodate|tijd");
    private static final Field END = Field.of("end", OF + "(end(s|ing|e)?|to|until|bis)" + WHEN);

    private final Table table;
    private final TimeColumn times;
    private final @Nullable TimeColumn ends;
    private final boolean stampsAtEnd;
    private final Moments moments;

    private record Timed(Row row, Moment moment) {}

    Series(Table table) {
        this.table = table;
        Optional<TimeColumn> start = TimeColumn.find(table, TIME, Field.ZONE);
        Optional<TimeColumn> end = TimeColumn.find(table, END, Field.ZONE);
        boolean onlyEnds = end.filter(found -> found.content() != Content.DATE).isPresent()
                && start.filter(found -> found.content() != Content.DATE).isEmpty();
        times = (onlyEnds ? end.map(found -> start.map(found::datedBy).orElse(found)) : start)
                .filter(TimeColumn::hasDate)
                .orElseThrow(() -> table.lacksTime(TIME));
        ends = onlyEnds
                ? null
                : end.filter(found -> found.content() == Content.DATE_AND_TIME || found.content() == Content.TIME)
                        .orElse(null);
        stampsAtEnd = table.options.stamps == null
                ? onlyEnds && times.content() != Content.HOUR_FROM_1
                : table.options.stamps == Stamps.END;
        moments = new Moments(
                table, Stream.of(times, ends).flatMap(Stream::ofNullable).toList());
    }

    /** The fields of any series, and those of one kind. */
    static List<Field> fields(Field... own) {
        return Stream.concat(Stream.of(TIME, END, Field.ZONE, Field.UNIT), Stream.of(own))
                .toList();
    }

    /** Values that hold from their time on, such as prices, with the report. */
    Loaded<Span> levels(ToDoubleFunction<Row> value) {
        List<Span> spans = spans(readings(value), true);
        return new Loaded<>(spans, table.report(spans.size()));
    }

    List<Span> spans(List<Reading> readings, boolean levels) {
        return Spans.of(readings, stampsAtEnd, levels, table.findings);
    }

    List<Reading> readings(ToDoubleFunction<Row> value) {
        List<Reading> readings = new ArrayList<>();
        RepeatedHour repeatedHour = new RepeatedHour();
        for (Timed timed : oldestFirst()) {
            Row row = timed.row();
            Instant time = repeatedHour.resolve(timed.moment());
            try {
                checkClockChange(timed);
                readings.add(new Reading(row, time, end(timed, time), valueOrNan(value, row)));
            } catch (BadRow fault) {
                table.setAside(row, fault);
            }
        }
        readings.sort(Comparator.comparing(Reading::time).thenComparing(reading -> !reading.hasValue()));
        List<Reading> distinct = withoutRepeats(readings);
        table.findings.requireMostlyRight(
                (int) distinct.stream().filter(Reading::hasValue).count());
        return distinct;
    }

    private List<Timed> oldestFirst() {
        List<Timed> rows = new ArrayList<>();
        table.read(row -> rows.add(new Timed(row, moments.read(times, row))));
        int rises = 0;
        for (int i = 1; i < rows.size(); i++) {
            rises += Integer.signum(rows.get(i)
                    .moment()
                    .local()
                    .compareTo(rows.get(i - 1).moment().local()));
        }
        if (rises < 0) {
            Collections.reverse(rows);
        }
        // Beside the date of the day that it ends, midnight is 24:00.
        for (int i = 1; stampsAtEnd && i < rows.size(); i++) {
            Moment moment = rows.get(i).moment();
            Moment before = rows.get(i - 1).moment();
            if (moment.local().toLocalTime().equals(LocalTime.MIDNIGHT)
                    && before.local().isAfter(moment.local())
                    && before.local().isBefore(moment.nextDay().local())) {
                rows.set(i, new Timed(rows.get(i).row(), moment.nextDay()));
            }
        }
        return rows;
    }

    private void checkClockChange(Timed timed) {
        Moment moment = timed.moment();
        boolean endsAtTheChange = stampsAtEnd && !new Moment(moment.local().minusSeconds(1), moment.zone()).isSkipped();
        if (moment.isSkipped() && !endsAtTheChange) {
            throw BadRow.idle("a time that the clocks of %s skip".formatted(moment.zone()));
        }
        LocalDate day = moment.local().toLocalDate();
        if (times.content() == Content.HOUR_FROM_1
                && (times.main().in(timed.row()).equals("25")
                        || Duration.between(
                                                day.atStartOfDay(moment.zone()),
                                                day.plusDays(1).atStartOfDay(moment.zone()))
                                        .toHours()
                                != 24)) {
            // Some markets count the hours that have passed on such a day, and some go by the clock.
            throw BadRow.idle("an hour's number on a day when the clocks change");
        }
    }

    private @Nullable Instant end(Timed timed, Instant start) {
        Row row = timed.row();
        Instant end = ends != null && !ends.isMissing(row)
                ? moments.end(ends, row, timed.moment(), start)
                : times.rangeEnd(row)
                        .map(stamp -> moments.end(times, row, stamp, timed.moment(), start))
                        .orElse(null);
        if (end != null && end.isBefore(start)) {
            // 23:45 to 00:00 beside one date
            end = end.plus(Duration.ofDays(1));
            if (!end.isAfter(start) || Duration.between(start, end).toHours() > 1) {
                throw BadRow.wrong("an end before its start", times.text(row));
            }
        }
        return start.equals(end) ? null : end;
    }

    private double valueOrNan(ToDoubleFunction<Row> value, Row row) {
        try {
            return value.applyAsDouble(row);
        } catch (BadRow fault) {
            table.setAside(row, fault);
            return Double.NaN;
        }
    }

    private List<Reading> withoutRepeats(List<Reading> sorted) {
        List<Reading> distinct = new ArrayList<>();
        List<Reading> clashes = new ArrayList<>();
        for (Reading reading : sorted) {
            Reading before = distinct.isEmpty() ? null : distinct.get(distinct.size() - 1);
            if (before == null || !before.time().equals(reading.time())) {
                distinct.add(reading);
            } else if (reading.value() == before.value()) {
                table.setAside(reading.row(), BadRow.idle("a reading that is listed earlier"));
            } else if (reading.hasValue()) {
                table.setAside(reading.row(), BadRow.wrong("a second value for one time", times.text(reading.row())));
                clashes.add(reading);
            }
        }
        if (clashes.size() > 1 && clashes.size() * 10 > distinct.size()) {
            Row first = clashes.get(0).row();
            throw table.findings.error(
                    ("%s have a second value for one time, such as %s (%s). If the file holds several series,"
                                    + " pick one with --where COLUMN=VALUE; if the time is in two columns, give --column time=DATE+TIME")
                            .formatted(
                                    Words.count(clashes.size(), "row"),
                                    Words.quote(times.text(first)),
                                    table.kind().place(first)));
        }
        return distinct;
    }

    /** In the hour that autumn repeats, a time is the later one if it was seen before or the clock has gone back. */
    private static final class RepeatedHour {
        private final Set<Moment> seen = new HashSet<>();
        private @Nullable Moment last;
        private boolean goneBack;

        Instant resolve(Moment moment) {
            if (!moment.isRepeated()) {
                last = null;
                goneBack = false;
                return moment.earlier();
            }
            goneBack |= last != null && moment.local().isBefore(last.local());
            last = moment;
            return !seen.add(moment) || goneBack ? moment.later() : moment.earlier();
        }
    }
}
