package dev.highwater.inputs.data;

import dev.highwater.inputs.InputException;
import dev.highwater.inputs.cell.Cells;
import dev.highwater.inputs.cell.Numeral;
import dev.highwater.inputs.cell.Unit;
import dev.highwater.inputs.grid.Grid.Row;
import dev.highwater.inputs.text.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A column of numbers, with its decimal mark and its unit worked out. */
final class NumberColumn {
    private final Table table;
    private final Field field;
    private final Column column;
    private final List<Unit> units;
    private final @Nullable Column unitColumn;
    private final Map<String, Optional<Unit>> unitsByText = new HashMap<>();
    private final char decimalMark;

    NumberColumn(Table table, Field field, Column column, List<Unit> units) {
        this.table = table;
        this.field = field;
        this.column = column;
        this.units = units;
        unitColumn = table.find(Field.UNIT)
                .filter(found -> headerUnit().isEmpty()
                        && table.sample(found).stream()
                                .anyMatch(cell -> unitIn(cell).isPresent()))
                .orElse(null);
        decimalMark = DecimalMarks.of(
                table,
                column,
                givenUnit()
                        .or(this::headerUnit)
                        .filter(unit -> unit == Unit.W || unit == Unit.WH)
                        .isPresent());
    }

    /** The field's column, if one has numbers in it. Two that are equally likely are for the user to choose between. */
    static Optional<NumberColumn> find(Table table, Field field, List<Unit> units) {
        List<Column> numeric = table.candidates(field).stream()
                .filter(column -> table.sample(column).stream()
                        .anyMatch(cell -> Numeral.parse(cell).isPresent()))
                .toList();
        if (numeric.size() > 1 && numeric.get(0).rank() == numeric.get(1).rank()) {
            throw table.findings.error("both %s and %s may be %s; choose with --column %s=NAME"
                    .formatted(numeric.get(0).quoted(), numeric.get(1).quoted(), field.name(), field.name()));
        }
        return numeric.stream().findFirst().map(column -> new NumberColumn(table, field, column, units));
    }

    Field field() {
        return field;
    }

    Column column() {
        return column;
    }

    /** The unit that the user gives, or else the file: in the header, under it, beside the numbers or in a column. */
    Optional<Unit> statedUnit() {
        return givenUnit()
                .or(this::headerUnit)
                .or(() -> table.rows().stream()
                        .limit(200)
                        .flatMap(row -> Numeral.parse(column.in(row)).stream()
                                .flatMap(numeral -> unitIn(unitText(row, numeral)).stream()))
                        .findFirst());
    }

    /** The size of a typical value other than zero, of those that have no unit beside them. */
    double typical() {
        double[] sizes = table.sample(column).stream()
                .flatMap(cell -> Numeral.parse(cell).stream())
                .filter(numeral -> unitIn(numeral.unit()).isEmpty())
                .mapToDouble(numeral -> Math.abs(numeral.value(decimalMark)))
                .filter(size -> size > 0)
                .sorted()
                .toArray();
        return sizes.length == 0 ? 0 : sizes[sizes.length / 2];
    }

    /** Takes a unit that the file does not state, and says so. */
    Unit assume(Unit unit) {
        table.findings.note("%s states no unit and is read as %s; %s changes that"
                .formatted(column.quoted(), unit.label(), unitOption(unit.quantity())));
        return unit;
    }

    InputException unclearUnit(Unit.Quantity quantity) {
        return table.findings.error("the unit of %s is unclear, with values around %s; give %s"
                .formatted(column.quoted(), Words.plain(typical()), unitOption(quantity)));
    }

    /** Reads rows in this unit, unless they name another. The reader throws {@link BadRow}. */
    ToDoubleFunction<Row> reader(Unit unit, double least, double most) {
        table.findings.column(field.name(), "%s (%s)".formatted(column.quoted(), unit.label()));
        boolean given = givenUnit().isPresent();
        return row -> {
            String cell = column.in(row);
            if (Cells.isMissing(cell)) {
                throw BadRow.idle("no " + field.name());
            }
            Numeral numeral =
                    Numeral.parse(cell).orElseThrow(() -> BadRow.wrong("an unreadable " + field.name(), cell));
            String named = unitText(row, numeral);
            Unit own = named.isEmpty() || (given && numeral.unit().isEmpty())
                    ? unit
                    : unitIn(named)
                            .filter(other -> other.quantity() == unit.quantity())
                            .orElseThrow(() -> BadRow.wrong("%s in another unit".formatted(field.name()), named));
            double value = (given ? unit : own).convert(numeral.value(decimalMark));
            if (!(value >= least && value <= most)) {
                throw BadRow.wrong((value < 0 && least == 0 ? "a negative " : "an impossible ") + field.name(), cell);
            }
            return value;
        };
    }

    private String unitText(Row row, Numeral numeral) {
        if (numeral.unit().length() > 1
                || (!numeral.unit().isEmpty()
                        && Character.isLetter(numeral.unit().charAt(0)))) {
            return numeral.unit();
        }
        return unitColumn == null ? "" : unitColumn.in(row);
    }

    private Optional<Unit> unitIn(String text) {
        return unitsByText.computeIfAbsent(text, first -> Unit.namedIn(text, units));
    }

    private Optional<Unit> headerUnit() {
        return unitIn(column.unitNote()).or(() -> unitIn(column.name()));
    }

    private Optional<Unit> givenUnit() {
        return Optional.ofNullable(table.options.units.get(field.name()))
                .map(name -> unitIn(name)
                        .orElseThrow(() -> table.findings.error("--unit %s is %s; choose from %s"
                                .formatted(field.name(), Words.quote(name), labels(units.stream(), ", ")))));
    }

    private String unitOption(Unit.Quantity quantity) {
        return "--unit %s=%s".formatted(field.name(), labels(Unit.of(quantity).stream(), " or "));
    }

    private static String labels(Stream<Unit> units, String between) {
        return units.map(Unit::label).collect(Collectors.joining(between));
    }
}
