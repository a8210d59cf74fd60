package dev.highwater.inputs.data;

import dev.highwater.inputs.cell.Cells;
import dev.highwater.inputs.cell.Unit;
import dev.highwater.inputs.data.TimeColumn.Content;
import dev.highwater.inputs.grid.Grid.Row;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** When each stay of a sessions file began and ended. */
final class StayTimes {
    private static final Duration LONGEST = Duration.ofDays(30);
    private static final Pattern CLOCK_DURATION = Pattern.compile("(\\d{1,4}):([0-5]\\d)(?::([0-5]\\d))?");

    record Stay(
            Instant arrival, Instant departure, @Nullable Instant requestedDeparture) {}

    private interface End {
        Instant of(Row row, Moment start, Instant started);
    }

    private final Table table;
    private final TimeColumn arrival;
    private final @Nullable TimeColumn requested;
    private final Moments moments;
    private final End departure;

    StayTimes(Table table) {
        this.table = table;
        Optional<TimeColumn> date = TimeColumn.find(table, SessionFields.DATE, Field.ZONE);
        arrival = timed(SessionFields.ARRIVAL, Field.ZONE)
                .map(found -> date.map(found::datedBy).orElse(found))
                .filter(TimeColumn::hasDate)
                .or(() -> date.filter(
                        found -> found.content() == Content.DATE_AND_TIME && !table.isChosen(SessionFields.ARRIVAL)))
                .orElseThrow(() -> table.lacksTime(SessionFields.ARRIVAL));
        // A column that the user chose for the duration says that the departures are not to be trusted.
        TimeColumn leaves = table.isChosen(SessionFields.DURATION)
                ? null
                : timed(SessionFields.DEPARTURE, SessionFields.DEPARTURE_ZONE).orElse(null);
        requested = timed(SessionFields.REQUESTED_DEPARTURE, SessionFields.DEPARTURE_ZONE)
                .orElse(null);
        moments = new Moments(
                table,
                Stream.of(arrival, leaves, requested)
                        .flatMap(Stream::ofNullable)
                        .toList());
        if (leaves != null) {
            departure = (row, start, started) -> moments.end(leaves, row, start, started);
        } else {
            Function<Row, Duration> duration = durations();
            departure = (row, start, started) -> started.plus(duration.apply(row));
        }
    }

    /** Throws {@link BadRow}. */
    Stay read(Row row) {
        Moment start = moments.read(arrival, row);
        Instant started = start.earlier();
        Instant ended = departure.of(row, start, started);
        if (ended.equals(started)) {
            throw BadRow.idle("a stay of no length");
        } else if (ended.isBefore(started)) {
            throw BadRow.wrong("a departure before the arrival", arrival.text(row));
        } else if (Duration.between(started, ended).compareTo(LONGEST) > 0) {
            throw BadRow.wrong("a stay of more than %s days".formatted(LONGEST.toDays()), arrival.text(row));
        }
        if (start.isRepeated() || new Moment(ended.atZone(start.zone()).toLocalDateTime(), start.zone()).isRepeated()) {
            table.findings.note(
                    "a time in the hour that a clock change repeats is read as the first that fits the stay");
        }
        return new Stay(started, ended, requestedDeparture(row, start, started));
    }

    private @Nullable Instant requestedDeparture(Row row, Moment start, Instant started) {
        if (requested == null || requested.isMissing(row)) {
            return null;
        }
        try {
            return moments.end(requested, row, start, started);
        } catch (BadRow fault) {
            table.findings.note("stays with %s are kept without it".formatted(fault.reason()));
            return null;
        }
    }

    /** Whole hours are too coarse for a stay, and so are dates, unless the file spells out midnight. */
    private Optional<TimeColumn> timed(Field field, Field zone) {
        return TimeColumn.find(table, field, zone).filter(found -> switch (found.content()) {
            case DATE_AND_TIME, TIME -> true;
            case DATE -> table.kind().isText() && table.values(found.main()).allMatch(cell -> cell.contains(":"));
            case HOUR_FROM_0, HOUR_FROM_1 -> false;
        });
    }

    private Function<Row, Duration> durations() {
        Field field = SessionFields.DURATION;
        Column column = table.find(field).orElseThrow(() -> table.lacksTime(SessionFields.DEPARTURE));
        if (table.sample(column).stream()
                .noneMatch(cell -> CLOCK_DURATION.matcher(cell).matches())) {
            NumberColumn numbers = new NumberColumn(table, field, column, Unit.of(Unit.Quantity.TIME));
            Unit unit = numbers.statedUnit().orElseThrow(() -> numbers.unclearUnit(Unit.Quantity.TIME));
            ToDoubleFunction<Row> hours = numbers.reader(unit, 0, 1e6);
            return row -> Duration.ofSeconds(Math.round(hours.applyAsDouble(row) * 3600));
        }
        table.findings.column(field.name(), column.quoted() + " (hours:minutes)");
        return row -> {
            Matcher time = CLOCK_DURATION.matcher(column.in(row));
            if (!time.matches()) {
                throw Cells.isMissing(column.in(row))
                        ? BadRow.idle("no duration")
                        : BadRow.wrong("an unreadable duration", column.in(row));
            }
            return Duration.ofHours(Long.parseLong(time.group(1)))
                    .plusMinutes(Long.parseLong(time.group(2)))
                    .plusSeconds(time.group(3) == null ? 0 : Long.parseLong(time.group(3)));
        };
    }
}
