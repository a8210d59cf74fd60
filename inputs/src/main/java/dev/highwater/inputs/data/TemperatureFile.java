package dev.highwater.inputs.data;

import dev.highwater.inputs.cell.Unit;
import java.nio.file.Path;
import java.util.List;

/** Reads the temperature of the air from CSV, xlsx or JSON. */
public final class TemperatureFile {
    private static final String UNIT = "(deg(rees)?)?(c|f|k|celsius|fahrenheit|kelvin)?";
    private static final Field TEMPERATURE = Field.of(
            "celsius",
            "(ambient|air|outdoor|outside|drybulb|luft|aussen)*(temp|temperature?)(2m|air)?" + UNIT + "|ambient" + UNIT,
            "(?!.*(dew|wet|feels|apparent)).*temp.*|fahrenheit|kelvin|value");

    static final List<Field> FIELDS = Series.fields(TEMPERATURE);

    private static final double TYPICAL_CELSIUS_BELOW = 40;

    private TemperatureFile() {}

    /**
     * Degrees Celsius over each interval.
     *
     * @throws dev.highwater.inputs.InputException if the file is ambiguous or mostly unreadable
     */
    public static Loaded<Span> read(Path file, ReadOptions options) {
        Table table = new Table(file, options, FIELDS);
        Series series = new Series(table);
        NumberColumn numbers = NumberColumn.find(table, TEMPERATURE, Unit.of(Unit.Quantity.TEMPERATURE))
                .orElseThrow(() -> table.lacks(TEMPERATURE));
        Unit unit = numbers.statedUnit().orElseGet(() -> {
            if (numbers.typical() >= TYPICAL_CELSIUS_BELOW) {
                throw numbers.unclearUnit(Unit.Quantity.TEMPERATURE);
            }
            return numbers.assume(Unit.CELSIUS);
        });
        return series.levels(numbers.reader(unit, -60, 70));
    }
}
