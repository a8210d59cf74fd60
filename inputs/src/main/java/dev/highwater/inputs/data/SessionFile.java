package dev.highwater.inputs.data;

import dev.highwater.inputs.cell.Cells;
import dev.highwater.inputs.cell.Unit;
import dev.highwater.inputs.grid.Grid.Row;
import dev.highwater.optimizer.check.Require;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads charging sessions from CSV, xlsx or JSON, as a charging network exports them. */
public final class SessionFile {
    private static final String UNNAMED_STATION = "station";
    private static final double MOST_KWH = 5000;
    private static final double TYPICAL_KWH_BELOW = 200;
    private static final double TYPICAL_WH_ABOVE = 2000;
    private static final int LONGEST_ID = Require.MAX_ID_LENGTH - 10;
    private static final Pattern WHOLE_WITH_POINT = Pattern.compile("\\d+[.,]0");

    private final Table table;
    private final @Nullable Column ids;
    private final @Nullable Column stations;
    private final @Nullable Column ports;
    private final StayTimes times;
    private final ToDoubleFunction<Row> energy;
    private final @Nullable ToDoubleFunction<Row> requestedEnergy;
    private final @Nullable Column users;

    private SessionFile(Table table) {
        this.table = table;
        ids = table.use(SessionFields.ID).orElse(null);
        stations = table.use(SessionFields.STATION).orElse(null);
        ports = table.use(SessionFields.PORT).orElse(null);
        times = new StayTimes(table);
        energy = kwh(table, SessionFields.ENERGY).orElseThrow(() -> table.lacks(SessionFields.ENERGY));
        requestedEnergy = kwh(table, SessionFields.REQUESTED_ENERGY).orElse(null);
        users = table.use(SessionFields.USER).orElse(null);
    }

    /**
     * The sessions in order of arrival.
     *
     * @throws dev.highwater.inputs.InputException if the file is ambiguous or mostly unreadable
     */
    public static Loaded<RecordedSession> read(Path file, ReadOptions options) {
        Table table = new Table(file, options, SessionFields.ALL);
        List<RecordedSession> sessions = Ports.assign(new SessionFile(table).stays(), table.findings);
        return new Loaded<>(sessions, table.report(sessions.size()));
    }

    private record Identity(String id, String station, String port, Instant arrival, String rest) {}

    private List<Ports.Unplaced> stays() {
        List<Ports.Unplaced> stays = new ArrayList<>();
        Set<Identity> seen = new HashSet<>();
        table.read(row -> {
            StayTimes.Stay stay = times.read(row);
            String id = name(ids, row);
            String station = name(stations, row);
            String port = name(ports, row);
            String user = name(users, row);
            double kwh = energy.applyAsDouble(row);
            // Without an id, only a row that is the same in every way is a repeat.
            String rest = id.isEmpty() ? stay.departure() + " " + kwh + " " + user : "";
            if (!seen.add(new Identity(id, station, port, stay.arrival(), rest))) {
                throw BadRow.idle("a session that is listed earlier");
            }
            if (station.isEmpty()) {
                table.findings.note(
                        "stays that name no station share one called '%s'; --column station_id=NAME names a column"
                                .formatted(UNNAMED_STATION));
            }
            stays.add(new Ports.Unplaced(
                    new RecordedSession(
                            id,
                            station.isEmpty() ? UNNAMED_STATION : station,
                            1,
                            stay.arrival(),
                            stay.departure(),
                            kwh,
                            stay.requestedDeparture(),
                            requestedKwh(row),
                            user.isEmpty() ? null : user),
                    port));
        });
        return stays;
    }

    private @Nullable Double requestedKwh(Row row) {
        try {
            return requestedEnergy == null ? null : requestedEnergy.applyAsDouble(row);
        } catch (BadRow fault) {
            if (fault.isWrong()) {
                table.findings.note("stays with %s are kept without it".formatted(fault.reason()));
            }
            return null;
        }
    }

    /** Empty when there is none. Data frames write the id 12 as 12.0. */
    private static String name(@Nullable Column column, Row row) {
        String cell = column == null ? "" : column.in(row);
        if (cell.length() > LONGEST_ID) {
            throw BadRow.wrong("an id of more than %s characters".formatted(LONGEST_ID), cell);
        }
        if (WHOLE_WITH_POINT.matcher(cell).matches()) {
            return cell.substring(0, cell.length() - 2);
        }
        return Cells.isMissing(cell) ? "" : cell;
    }

    private static Optional<ToDoubleFunction<Row>> kwh(Table table, Field field) {
        return NumberColumn.find(table, field, Unit.of(Unit.Quantity.ENERGY)).map(numbers -> {
            double typical = numbers.typical();
            Unit unit = numbers.statedUnit().orElseGet(() -> {
                if (typical >= TYPICAL_KWH_BELOW && typical <= TYPICAL_WH_ABOVE) {
                    throw numbers.unclearUnit(Unit.Quantity.ENERGY);
                }
                return numbers.assume(typical < TYPICAL_KWH_BELOW ? Unit.KWH : Unit.WH);
            });
            double typicalKwh = unit.convert(typical);
            boolean absurd = typicalKwh > TYPICAL_WH_ABOVE || (unit == Unit.WH && typical > 0 && typical < 100);
            if (absurd && !table.options.units.containsKey(field.name())) {
                throw numbers.unclearUnit(Unit.Quantity.ENERGY);
            }
            return numbers.reader(unit, 0, MOST_KWH);
        });
    }
}
