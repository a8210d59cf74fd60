package dev.highwater.inputs.data;

import dev.highwater.inputs.cell.Cells;
import dev.highwater.inputs.cell.Stamp;
import dev.highwater.inputs.grid.Grid.Row;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Where a moment is written: in one column, or as a time of day beside a date.
 *
 * @param date the column of dates, when {@code main} has only the time of day
 * @param zone a column that names each row's time zone
 */
record TimeColumn(
        Field field,
        Column main,
        Content content,
        @Nullable Column date,
        @Nullable Column zone) {

    /** What a column turns out to hold. Names alone do not tell: "Start Date" often has the time too. */
    enum Content {
        DATE_AND_TIME,
        DATE,
        TIME,
        HOUR_FROM_0,
        HOUR_FROM_1
    }

    /** The field's best column or pair. A time of day with no date beside it is returned as it is. */
    static Optional<TimeColumn> find(Table table, Field field, Field zoneField) {
        Map<Content, Column> best = new EnumMap<>(Content.class);
        for (Column column : table.candidates(field)) {
            content(table.sample(column)).ifPresent(content -> best.putIfAbsent(content, column));
        }
        Column zone = table.find(zoneField).or(() -> table.find(Field.ZONE)).orElse(null);
        Column date = best.get(Content.DATE);
        for (Content content :
                List.of(Content.DATE_AND_TIME, Content.TIME, Content.HOUR_FROM_0, Content.HOUR_FROM_1, Content.DATE)) {
            Column main = best.get(content);
            if (main != null) {
                boolean ownDate = content == Content.DATE_AND_TIME || content == Content.DATE;
                return Optional.of(new TimeColumn(field, main, content, ownDate ? null : date, zone));
            }
        }
        return Optional.empty();
    }

    boolean hasDate() {
        return date != null || content == Content.DATE_AND_TIME || content == Content.DATE;
    }

    /** Takes the dates from another column, if it has none of its own. */
    TimeColumn datedBy(TimeColumn other) {
        return hasDate() || !other.hasDate()
                ? this
                : new TimeColumn(field, main, content, other.date() == null ? other.main() : other.date(), zone);
    }

    String describe() {
        return (date == null ? "" : date.quoted() + " + ") + main.quoted();
    }

    String text(Row row) {
        return (date == null ? "" : date.in(row) + " ") + main.in(row);
    }

    boolean isMissing(Row row) {
        return Cells.isMissing(main.in(row)) || (date != null && Cells.isMissing(date.in(row)));
    }

    /** The time in this row; of a range, its start. */
    Optional<Stamp> stamp(Row row) {
        String cell = Stamp.ends(main.in(row)).get(0);
        Optional<Stamp> own = (content == Content.HOUR_FROM_0 || content == Content.HOUR_FROM_1) && isHour(cell)
                ? Optional.of(new Stamp(
                        null,
                        Duration.ofHours(Integer.parseInt(cell) - (content == Content.HOUR_FROM_1 ? 1L : 0L)),
                        ""))
                : Stamp.parse(cell);
        Column days = date;
        return days == null
                ? own
                : own.flatMap(time -> Stamp.parse(days.in(row))
                        .map(day -> new Stamp(time.day() == null ? day.day() : time.day(), time.clock(), time.zone())));
    }

    /** The end of a range such as {@code 00:00 - 00:15}. */
    Optional<Stamp> rangeEnd(Row row) {
        List<String> ends = Stamp.ends(main.in(row));
        return ends.size() == 2 ? Stamp.parse(ends.get(1)) : Optional.empty();
    }

    private static Optional<Content> content(List<String> sample) {
        List<Stamp> stamps = sample.stream()
                .flatMap(cell -> Stamp.parse(Stamp.ends(cell).get(0)).stream())
                .toList();
        if (sample.stream().filter(TimeColumn::isHour).count() > stamps.size()) {
            return sample.contains("0") || sample.contains("00")
                    ? Optional.of(Content.HOUR_FROM_0)
                    : Optional.of(Content.HOUR_FROM_1).filter(hours -> sample.contains("24"));
        } else if (stamps.isEmpty()) {
            return Optional.empty();
        }
        Predicate<Stamp> midnight =
                stamp -> stamp.clock() == null || stamp.clock().isZero();
        if (stamps.stream().filter(stamp -> stamp.day() == null).count() * 2 > stamps.size()) {
            return Optional.of(Content.TIME);
        }
        return Optional.of(stamps.stream().allMatch(midnight) ? Content.DATE : Content.DATE_AND_TIME);
    }

    private static boolean isHour(String cell) {
        return cell.length() <= 2 && cell.matches("[01]?\\d|2[0-5]");
    }
}
