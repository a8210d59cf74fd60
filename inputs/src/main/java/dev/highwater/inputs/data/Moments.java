package dev.highwater.inputs.data;

import dev.highwater.inputs.cell.Cells;
import dev.highwater.inputs.cell.Stamp;
import dev.highwater.inputs.cell.ZoneNames;
import dev.highwater.inputs.data.ReadOptions.DateOrder;
import dev.highwater.inputs.grid.Grid.Row;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a table's time columns, with one date order for all of them. Its methods throw {@link BadRow}. */
final class Moments {
    private static final int FIRST_YEAR = 1990;
    private static final int LAST_YEAR = 2100;

    private final Table table;
    private final DateOrder order;
    private final Map<String, Optional<ZoneId>> zonesByName = new HashMap<>();
    private final Map<String, ZoneId> zonesByField = new HashMap<>();

    Moments(Table table, List<TimeColumn> columns) {
        this.table = table;
        columns.forEach(column -> table.findings.column(column.field().name(), column.describe()));
        order = DateOrders.of(table, columns);
    }

    Moment read(TimeColumn column, Row row) {
        Stamp stamp = stamp(column, row);
        return moment(column, row, stamp, day(column, row, stamp));
    }

    /** The end of what began at {@code start}. A time of day alone is the next one that the clock shows. */
    Instant end(TimeColumn column, Row row, Moment start, Instant started) {
        return end(column, row, stamp(column, row), start, started);
    }

    Instant end(TimeColumn column, Row row, Stamp stamp, Moment start, Instant started) {
        if (stamp.day() != null) {
            return moment(column, row, stamp, day(column, row, stamp)).after(started);
        }
        Moment sameDay = moment(column, row, stamp, start.local().toLocalDate());
        return sameDay.after(started).isBefore(started) ? sameDay.nextDay().earlier() : sameDay.after(started);
    }

    private static Stamp stamp(TimeColumn column, Row row) {
        if (column.isMissing(row)) {
            throw BadRow.idle("no " + column.field().name());
        }
        return column.stamp(row).orElseThrow(() -> unreadable(column, row));
    }

    private LocalDate day(TimeColumn column, Row row, Stamp stamp) {
        Stamp.Day day = stamp.day();
        if (day == null) {
            throw unreadable(column, row);
        }
        if (day.spelling() == Stamp.Spelling.YEAR_FIRST && day.first() < 100) {
            table.findings.note("years under 100 are read as this century's");
        }
        return DateOrders.date(day, order)
                .filter(date -> date.getYear() >= FIRST_YEAR && date.getYear() <= LAST_YEAR)
                .orElseThrow(() ->
                        BadRow.wrong("an impossible date in " + column.field().name(), column.text(row)));
    }

    private Moment moment(TimeColumn column, Row row, Stamp stamp, LocalDate day) {
        Duration clock = stamp.clock() == null ? Duration.ZERO : stamp.clock();
        return new Moment(day.atStartOfDay().plus(clock), zone(column, row, stamp));
    }

    private ZoneId zone(TimeColumn column, Row row, Stamp stamp) {
        Column zones = table.options.fileZone == null ? column.zone() : null;
        String name = stamp.zone().isEmpty() && zones != null ? zones.in(row) : stamp.zone();
        if (Cells.isMissing(name)) {
            return zonesByField.computeIfAbsent(column.field().name(), first -> zoneOfColumn(column));
        }
        return zonesByName
                .computeIfAbsent(name, first -> ZoneNames.parse(name, table.options.zone))
                .orElseThrow(() -> BadRow.wrong(
                        stamp.zone().isEmpty()
                                ? "an unknown time zone, for which give --file-timezone"
                                : "an unknown time zone",
                        name));
    }

    private ZoneId zoneOfColumn(TimeColumn column) {
        Column date = column.date();
        String header = column.main().name() + " " + column.main().unitNote() + (date == null ? "" : " " + date.name());
        ZoneId zone = table.options.fileZone != null
                ? table.options.fileZone
                : ZoneNames.inHeader(header).orElse(table.options.zone);
        table.findings.note("times without an offset are read as %s; --file-timezone changes that".formatted(zone));
        return zone;
    }

    private static BadRow unreadable(TimeColumn column, Row row) {
        return BadRow.wrong("an unreadable " + column.field().name(), column.text(row));
    }
}
