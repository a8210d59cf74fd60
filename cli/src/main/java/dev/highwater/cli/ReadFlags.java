package dev.highwater.cli;

import dev.highwater.inputs.data.ReadOptions;
import dev.highwater.inputs.data.ReadOptions.DateOrder;
import dev.highwater.inputs.data.ReadOptions.DecimalMark;
import dev.highwater.inputs.data.ReadOptions.Stamps;
import dev.highwater.inputs.site.SiteConfigs;
import dev.highwater.inputs.text.Words;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** The options that settle what a data file leaves open. A value that starts with {@code meter:} is for that file alone. */
public final class ReadFlags {
    private static final Pattern AIMED = Pattern.compile("(sessions|meter|prices|temperature):(.*)");

    @Option(
            names = "--column",
            paramLabel = "FIELD=NAME",
            description =
                    "The column that holds a field, such as energy_kwh=Total. Start the value of this and the next"
                            + " options with sessions:, meter:, prices: or temperature: to aim it at one file.")
    List<String> columns = new ArrayList<>();

    @Option(
            names = "--unit",
            paramLabel = "FIELD=UNIT",
            description = "A field's unit, such as energy_kwh=Wh or price=/MWh.")
    List<String> units = new ArrayList<>();

    @Option(
            names = "--where",
            paramLabel = "NAME=VALUE",
            description = "Read only the rows with this value in this column.")
    List<String> filters = new ArrayList<>();

    @Option(names = "--date-order", paramLabel = "ORDER", description = "dmy, mdy or ymd, for dates such as 01/02/03.")
    List<String> dateOrders = new ArrayList<>();

    @Option(names = "--decimal-mark", paramLabel = "MARK", description = "point or comma, for numbers such as 1,234.")
    List<String> decimalMarks = new ArrayList<>();

    @Option(
            names = "--file-timezone",
            paramLabel = "ZONE",
            description = "The zone of times that have no offset (default: the file's, else the site's).")
    List<String> fileZones = new ArrayList<>();

    @Option(
            names = "--stamps",
            paramLabel = "END",
            description = "start or end: which end of its interval a time marks.")
    List<String> stamps = new ArrayList<>();

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The encoding of text that is not Unicode, such as GBK.")
    List<String> encodings = new ArrayList<>();

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            description = "The workbook's sheet (default: the one with the columns).")
    List<String> sheets = new ArrayList<>();

    public ReadOptions forSessions(ZoneId siteZone) {
        return options("sessions", siteZone);
    }

    public ReadOptions forMeter(ZoneId siteZone) {
        return options("meter", siteZone);
    }

    public ReadOptions forPrices(ZoneId siteZone) {
        return options("prices", siteZone);
    }

    public ReadOptions forTemperature(ZoneId siteZone) {
        return options("temperature", siteZone);
    }

    /** The zone that an option names, or a {@link UsageException} that suggests one. */
    public static ZoneId zone(String name) {
        return UsageException.check(() -> SiteConfigs.zone(name));
    }

    private record Setting(List<String> values, BiFunction<ReadOptions, String, ReadOptions> apply) {}

    private ReadOptions options(String file, ZoneId siteZone) {
        List<Setting> settings = List.of(
                new Setting(columns, (to, text) -> to.withColumn(field("--column", text), right(text))),
                new Setting(units, (to, text) -> to.withUnit(field("--unit", text), right(text))),
                new Setting(filters, (to, text) -> to.where(left("--where", text), right(text))),
                new Setting(
                        dateOrders, (to, text) -> to.withDateOrder(choice("--date-order", text, DateOrder.values()))),
                new Setting(
                        decimalMarks,
                        (to, text) -> to.withDecimalMark(choice("--decimal-mark", text, DecimalMark.values()))),
                new Setting(fileZones, (to, text) -> to.withFileZone(zone(text))),
                new Setting(stamps, (to, text) -> to.withStamps(choice("--stamps", text, Stamps.values()))),
                new Setting(encodings, (to, text) -> to.withEncoding(charset(text))),
                new Setting(sheets, ReadOptions::withSheet));
        ReadOptions options = ReadOptions.in(siteZone);
        for (Setting setting : settings) {
            for (String value : valuesFor(file, setting.values())) {
                options = setting.apply().apply(options, value);
            }
        }
        return options;
    }

    /** Those aimed at this file come last, and so override those for all files. */
    private static List<String> valuesFor(String file, List<String> values) {
        List<String> general = new ArrayList<>();
        List<String> aimed = new ArrayList<>();
        for (String value : values) {
            Matcher aim = AIMED.matcher(value);
            if (!aim.matches()) {
                general.add(value);
            } else if (aim.group(1).equals(file)) {
                aimed.add(aim.group(2));
            }
        }
        general.addAll(aimed);
        return general;
    }

    private static String field(String option, String pair) {
        String field = left(option, pair);
        if (!ReadOptions.fieldNames().contains(field)) {
            throw new UsageException("%s knows no field %s; %s"
                    .formatted(option, Words.quote(field), Words.suggestion(field, ReadOptions.fieldNames())));
        }
        return field;
    }

    private static String left(String option, String pair) {
        if (pair.indexOf('=') < 1) {
            throw new UsageException("%s needs two things joined by '=', not %s".formatted(option, Words.quote(pair)));
        }
        return pair.substring(0, pair.indexOf('=')).strip();
    }

    private static String right(String pair) {
        return pair.substring(pair.indexOf('=') + 1).strip();
    }

    private static <E extends Enum<E>> E choice(String option, String text, E[] choices) {
        List<String> names = Arrays.stream(choices)
                .map(each -> each.name().toLowerCase(Locale.ROOT))
                .toList();
        int index = names.indexOf(text.toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw new UsageException(
                    "%s is %s; give %s".formatted(option, Words.quote(text), String.join(" or ", names)));
        }
        return choices[index];
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new UsageException("--encoding is %s; give a name such as windows-1251, GBK or Shift_JIS"
                    .formatted(Words.quote(name)));
        }
    }
}
