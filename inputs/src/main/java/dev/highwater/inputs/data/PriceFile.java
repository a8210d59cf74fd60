package dev.highwater.inputs.data;

import dev.highwater.inputs.cell.Unit;
import java.nio.file.Path;
import java.util.List;

/** Reads day-ahead or real-time prices from CSV, xlsx or JSON, ENTSO-E's exports included. */
public final class PriceFile {
    private static final Field PRICE = Field.of(
            "price",
            "(dayahead|spot|market|energy|total)?(price|preis|prix|prijs|pris)([a-z]{0,8}[km]wh)?",
            "(total)?(lmp|lbmp|rrp|spp|settlementpointprice|rate|tariff)([a-z]{0,8}[km]wh)?",
            ".*(price|preis).*|[a-z]{0,8}[km]wh",
            "value|cost");

    static final List<Field> FIELDS = Series.fields(PRICE);

    private static final double TYPICAL_PER_KWH_BELOW = 2;

    private PriceFile() {}

    /**
     * The price of a kWh over each interval; it may be zero or negative.
     *
     * @throws dev.highwater.inputs.InputException if the file is ambiguous or mostly unreadable
     */
    public static Loaded<Span> read(Path file, ReadOptions options) {
        Table table = new Table(file, options, FIELDS);
        Series series = new Series(table);
        NumberColumn numbers =
                NumberColumn.find(table, PRICE, Unit.of(Unit.Quantity.PRICE)).orElseThrow(() -> table.lacks(PRICE));
        Unit unit = numbers.statedUnit().orElseGet(() -> {
            if (numbers.typical() >= TYPICAL_PER_KWH_BELOW) {
                throw numbers.unclearUnit(Unit.Quantity.PRICE);
            }
            return numbers.assume(Unit.PER_KWH);
        });
        return series.levels(numbers.reader(unit, -1e6, 1e6));
    }
}
