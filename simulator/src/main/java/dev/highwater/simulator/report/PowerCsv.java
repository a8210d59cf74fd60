package dev.highwater.simulator.report;

import dev.highwater.simulator.replay.PowerRow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes what every car drew. */
final class PowerCsv {
    private static final DateTimeFormatter TIME = new DateTimeFormatterBuilder()
            .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
            .appendOffset("+HH:MM:ss", "+00:00")
            .toFormatter(Locale.ROOT);

    /** What a spreadsheet would run, also after the semicolon or tab at which some of them split a line. */
    private static final Pattern FORMULA = Pattern.compile("(^|[;\\t\\r\\n])(?=[\\s\"]*[=+@-])");

    private static final Pattern NUMBER = Pattern.compile("[+-]?\\d+");

    private PowerCsv() {}

    static void write(Path file, List<PowerRow> rows, ZoneId zone) throws IOException {
        CSVFormat format = CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();
        try (CSVPrinter csv = new CSVPrinter(Files.newBufferedWriter(file), format)) {
            csv.printRecord("session_id", "start", "end", "kw", "amps");
            for (PowerRow row : rows) {
                csv.printRecord(
                        asText(row.sessionId()),
                        TIME.format(row.start().atZone(zone)),
                        TIME.format(row.end().atZone(zone)),
                        Figures.rounded(row.kw(), 6).toPlainString(),
                        Figures.rounded(row.amps(), 6).toPlainString());
            }
        }
    }

    static String asText(String id) {
        return NUMBER.matcher(id).matches() ? id : FORMULA.matcher(id).replaceAll("$1'");
    }
}
