package dev.highwater.inputs.data;

import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a file does not say about itself. Everything but the site's zone is worked out where the file allows. */
public final class ReadOptions {
    /** The order of a date such as 01/02/03. */
    public enum DateOrder {
        DMY,
        MDY,
        YMD
    }

    /** What the comma or point in 1,234 or 1.234 is. */
    public enum DecimalMark {
        POINT,
        COMMA
    }

    /** Which end of its interval a reading's time marks. */
    public enum Stamps {
        START,
        END
    }

    final ZoneId zone;
    final Map<String, String> columns = new HashMap<>();
    final Map<String, String> units = new HashMap<>();
    final Map<String, String> filters = new HashMap<>();

    @Nullable
    ZoneId fileZone;

    @Nullable
    DateOrder dateOrder;

    @Nullable
    DecimalMark decimalMark;

    @Nullable
    Stamps stamps;

    @Nullable
    Charset encoding;

    @Nullable
    String sheet;

    private ReadOptions(ZoneId zone) {
        this.zone = zone;
    }

    /** Times that name no zone are on this one's clock. */
    public static ReadOptions in(ZoneId siteZone) {
        return new ReadOptions(siteZone);
    }

    /** The names that {@link #withColumn} and {@link #withUnit} know, over all kinds of file. */
    public static List<String> fieldNames() {
        return Stream.of(SessionFields.ALL, MeterFile.FIELDS, PriceFile.FIELDS, TemperatureFile.FIELDS)
                .flatMap(List::stream)
                .map(Field::name)
                .distinct()
                .toList();
    }

    /** Names a field's column; {@code Date+Time} joins two. A field of another kind of file is ignored. */
    public ReadOptions withColumn(String field, String column) {
        ReadOptions copy = copy();
        copy.columns.put(field, column);
        return copy;
    }

    /** Gives the unit of a field's numbers, whatever the file says. */
    public ReadOptions withUnit(String field, String unit) {
        ReadOptions copy = copy();
        copy.units.put(field, unit);
        return copy;
    }

    /** Keeps only the rows that have this value in this column. */
    public ReadOptions where(String column, String value) {
        ReadOptions copy = copy();
        copy.filters.put(column, value);
        return copy;
    }

    /** Times that carry no offset of their own are on this zone's clock, whatever the columns say. */
    public ReadOptions withFileZone(ZoneId other) {
        ReadOptions copy = copy();
        copy.fileZone = other;
        return copy;
    }

    public ReadOptions withDateOrder(DateOrder order) {
        ReadOptions copy = copy();
        copy.dateOrder = order;
        return copy;
    }

    public ReadOptions withDecimalMark(DecimalMark mark) {
        ReadOptions copy = copy();
        copy.decimalMark = mark;
        return copy;
    }

    public ReadOptions withStamps(Stamps end) {
        ReadOptions copy = copy();
        copy.stamps = end;
        return copy;
    }

    public ReadOptions withEncoding(Charset charset) {
        ReadOptions copy = copy();
        copy.encoding = charset;
        return copy;
    }

    public ReadOptions withSheet(String name) {
        ReadOptions copy = copy();
        copy.sheet = name;
        return copy;
    }

    private ReadOptions copy() {
        ReadOptions copy = new ReadOptions(zone);
        copy.columns.putAll(columns);
        copy.units.putAll(units);
        copy.filters.putAll(filters);
        copy.fileZone = fileZone;
        copy.dateOrder = dateOrder;
        copy.decimalMark = decimalMark;
        copy.stamps = stamps;
        copy.encoding = encoding;
        copy.sheet = sheet;
        return copy;
    }
}
