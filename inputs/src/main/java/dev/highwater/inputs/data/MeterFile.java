package dev.highwater.inputs.data;

import dev.highwater.inputs.cell.Cells;
import dev.highwater.inputs.cell.Unit;
import dev.highwater.inputs.cell.Unit.Quantity;
import dev.highwater.inputs.grid.Grid.Row;
import dev.highwater.inputs.text.Words;
import dev.highwater.optimizer.site.Site;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Reads a building's load from power, energy per interval or a register, in CSV, xlsx, JSON or Green Button XML. */
public final class MeterFile {
    private static final String WHOLE =
            "(total|net|site|building|grid|mains?|meter|average|avg|mean|interval|electric(ity)?)*";
    private static final String IN = "(import(ed)?|delivered|consumed|used)?";
    private static final String NOT_LOAD =
            "(?!.*(export|solar|pv|generat|produc|receiv|feed|einspeis|cost|price|per|max|peak))";
    private static final double TYPICAL_WITHOUT_UNIT_BELOW = 2000;
    private static final double MOST_KWH = 1e12;

    private static final Field POWER = Field.of(
            "kw",
            WHOLE + IN + "((real|active)?power|load|demand|(wirk)?leistung|puissance)" + IN + "([km]?w)?|" + WHOLE + IN
                    + "([km]?w|watts)",
            NOT_LOAD + ".*kw");
    private static final Field ENERGY = Field.of(
            "kwh",
            WHOLE + IN + "((active)?energy|usage|consumption|import|delivered|verbrauch|bezug|energie|consommation)"
                    + IN + "([km]?wh)?|" + WHOLE + IN + "[km]?wh" + IN,
            NOT_LOAD + ".*kwh.*",
            "(meter)?(value|reading|wert|quantity)([km]?wh?)?");
    private static final Field REGISTER =
            Field.of("register_kwh", NOT_LOAD + ".*(register|cumulative|counter|zahlerstand|meterstand).*");
    private static final Field EXPORT = Field.of(
            "export",
            "(total|grid|energy|power)*(export(ed)?|received|feedin|einspeisung)(energy|power|register)?([km]?wh?)?");

    static final List<Field> FIELDS = Series.fields(POWER, ENERGY, REGISTER, EXPORT);

    private static final List<Unit> UNITS = Unit.of(Quantity.ENERGY, Quantity.POWER);

    private MeterFile() {}

    /**
     * The mean load in kW over each interval, negative where the site exports.
     *
     * @throws dev.highwater.inputs.InputException if the file is ambiguous or mostly unreadable
     */
    public static Loaded<Span> read(Path file, ReadOptions options) {
        Table table = new Table(file, options, FIELDS);
        Series series = new Series(table);
        NumberColumn numbers = loadColumn(table);
        Unit unit = unit(table, numbers);
        if (unit.quantity() == Quantity.POWER) {
            return series.levels(net(table, numbers, unit, Site.MAX_KW));
        }
        List<Reading> readings = series.readings(net(table, numbers, unit, MOST_KWH));
        boolean register = numbers.field().equals(REGISTER)
                || (!table.isChosen(ENERGY) && Registers.isRegister(readings, numbers.column(), table.findings));
        table.findings.note(
                register
                        ? "%s is read as a register that counts up; --column kwh=NAME reads energy per interval"
                                .formatted(numbers.column().quoted())
                        : "%s is read as energy per interval; --column register_kwh=NAME reads a register"
                                .formatted(numbers.column().quoted()));
        List<Span> spans = (register ? Registers.differences(readings, table) : series.spans(readings, false))
                .stream()
                        .map(span -> new Span(span.start(), span.end(), span.value() / span.hours()))
                        .toList();
        for (Span span : spans) {
            if (Math.abs(span.value()) > Site.MAX_KW) {
                throw table.findings.error("the load at %s would be %s kW; check the unit, and whether it is a register"
                        .formatted(span.start(), Words.plain(span.value())));
            }
        }
        return new Loaded<>(spans, table.report(spans.size()));
    }

    /** The column that the user chose, or else the one with the surest name. */
    private static NumberColumn loadColumn(Table table) {
        List<Field> kinds = List.of(POWER, REGISTER, ENERGY);
        Field best = kinds.stream().filter(table::isChosen).findFirst().orElseGet(() -> {
            int powerRank = table.find(POWER).map(Column::rank).orElse(Integer.MAX_VALUE);
            Optional<Column> register = table.find(REGISTER);
            Optional<Column> energy = table.find(ENERGY);
            if (register.isPresent()
                    && powerRank > 1
                    && energy.filter(column -> column.rank() <= 1).isEmpty()) {
                return REGISTER;
            }
            return energy.filter(column -> column.rank() < powerRank).isPresent() ? ENERGY : POWER;
        });
        return NumberColumn.find(table, best, UNITS)
                .orElseThrow(() -> table.lacks(
                        table.candidates(best).isEmpty()
                                        && !table.candidates(ENERGY).isEmpty()
                                ? ENERGY
                                : best));
    }

    private static Unit unit(Table table, NumberColumn numbers) {
        Field field = numbers.field();
        return numbers.statedUnit().orElseGet(() -> {
            Unit usual = field.equals(POWER) ? Unit.KW : Unit.KWH;
            if (table.isChosen(field)) {
                return usual;
            } else if (field.equals(ENERGY)
                    && numbers.column().rank() == ENERGY.spellings().size()) {
                String name = numbers.column().quoted();
                throw table.findings.error("%s may be power or energy; give --column kw=%s, kwh=%s or register_kwh=%s"
                        .formatted(name, name, name, name));
            } else if (numbers.typical() >= TYPICAL_WITHOUT_UNIT_BELOW) {
                throw numbers.unclearUnit(usual.quantity());
            }
            return numbers.assume(usual);
        });
    }

    /** Reads the load less a column of exports, where there is one. */
    private static ToDoubleFunction<Row> net(Table table, NumberColumn load, Unit importUnit, double most) {
        ToDoubleFunction<Row> imports = load.reader(importUnit, -most, most);
        NumberColumn exports = NumberColumn.find(table, EXPORT, UNITS).orElse(null);
        if (exports == null) {
            return imports;
        }
        Unit unit = exports.statedUnit().orElse(importUnit);
        if (unit.quantity() != importUnit.quantity() || load.column().name().matches("(?i)(.*[^a-z])?net(?!z).*")) {
            table.findings.note("%s is not subtracted, as the load is net already or in another unit"
                    .formatted(exports.column().quoted()));
            return imports;
        }
        ToDoubleFunction<Row> reader = exports.reader(unit, -most, most);
        return row -> imports.applyAsDouble(row)
                - (Cells.isMissing(exports.column().in(row)) ? 0 : Math.abs(reader.applyAsDouble(row)));
    }
}
