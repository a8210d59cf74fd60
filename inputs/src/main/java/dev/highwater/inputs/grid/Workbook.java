package dev.highwater.inputs.grid;

import dev.highwater.inputs.InputException;
import dev.highwater.inputs.text.Words;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** An xlsx workbook's sheets, with dates and times written out as text. */
final class Workbook {
    private static final long MAX_UNPACKED_MIB = 256;
    private static final int MAX_SHEETS = 50;
    private static final MathContext SHOWN_DIGITS = new MathContext(15);
    private static final Pattern FORMAT_LITERALS = Pattern.compile("\"[^\"]*+\"|\\\\.|\\[(?![hH]+])[^]]*+]");
    private static final Pattern TIME_FORMAT = Pattern.compile("[yYdDhH]");

    private final Path file;
    private final byte[] bytes;

    Workbook(Path file, byte[] bytes) {
        this.file = file;
        this.bytes = bytes;
    }

    /** The sheet of this name, or else all that are not hidden. */
    List<Grid> sheets(@Nullable String wanted) {
        List<Sheet> sheets;
        try {
            checkUnpackedSize();
            try (ReadableWorkbook book = open()) {
                sheets = book.getSheets().toList();
            }
        } catch (IOException | RuntimeException e) {
            throw unreadable(e);
        }
        List<Grid> grids = sheets.stream()
                .filter(sheet -> wanted == null
                        ? sheet.getVisibility() == SheetVisibility.VISIBLE
                        : wanted.equalsIgnoreCase(sheet.getName()))
                .limit(MAX_SHEETS)
                .map(sheet -> new Grid(
                        "xlsx, sheet " + Words.quote(sheet.getName()),
                        Grid.Kind.SHEET,
                        reader -> scan(sheet.getIndex(), reader)))
                .toList();
        if (grids.isEmpty()) {
            List<String> names = sheets.stream().map(Sheet::getName).toList();
            throw new InputException(
                    file, "there is no such sheet; " + Words.suggestion(String.valueOf(wanted), names));
        }
        return grids;
    }

    private ReadableWorkbook open() throws IOException {
        return new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true));
    }

    private void scan(int index, Predicate<Grid.Row> reader) {
        try (ReadableWorkbook book = open();
                Stream<Row> stream = book.getSheet(index).orElseThrow().openStream()) {
            LocalDateTime dayZero =
                    (book.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
            for (Iterator<Row> rows = stream.iterator(); rows.hasNext(); ) {
                Row row = rows.next();
                List<String> cells = new ArrayList<>();
                row.forEach(cell -> cells.add(cell == null ? "" : text(cell, dayZero)));
                if (!reader.test(new Grid.Row(row.getRowNum(), cells))) {
                    return;
                }
            }
        } catch (IOException | RuntimeException e) {
            throw unreadable(e);
        }
    }

    private static String text(Cell cell, LocalDateTime dayZero) {
        if (!(cell.getValue() instanceof BigDecimal number)) {
            String text = cell.getType() == CellType.ERROR ? "#ERROR" : cell.getText();
            return Normalizer.normalize(text, Normalizer.Form.NFC);
        }
        double days = number.doubleValue();
        if (!showsTime(cell) || days < 0 || days > 100_000) {
            return Math.abs(number.scale()) > 30
                    ? number.toString()
                    : (number.scale() > 0 ? number.round(SHOWN_DIGITS).stripTrailingZeros() : number).toPlainString();
        }
        Duration time = Duration.ofSeconds(Math.round(days * 86_400));
        return days < 366
                ? String.format(Locale.ROOT, "%d:%02d:%02d", time.toHours(), time.toMinutesPart(), time.toSecondsPart())
                : dayZero.plus(time).toString();
    }

    private static boolean showsTime(Cell cell) {
        Integer builtIn = cell.getDataFormatId();
        String format = cell.getDataFormatString();
        return (builtIn != null && ((builtIn >= 14 && builtIn <= 22) || (builtIn >= 45 && builtIn <= 47)))
                || (format != null
                        && TIME_FORMAT
                                .matcher(FORMAT_LITERALS.matcher(format).replaceAll(""))
                                .find());
    }

    /** Counts what comes out, since the sizes that an archive states may be false. */
    private void checkUnpackedSize() throws IOException {
        long left = MAX_UNPACKED_MIB << 20;
        byte[] buffer = new byte[1 << 16];
        try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                try (InputStream in = zip.getInputStream(entry)) {
                    for (int read = 0; read >= 0; read = in.read(buffer)) {
                        left -= read;
                        if (left < 0) {
                            throw new InputException(
                                    file,
                                    "unpacked, it is larger than the limit of %d MiB".formatted(MAX_UNPACKED_MIB));
                        }
                    }
                }
            }
        }
    }

    /** The library reports damage with any exception at all. */
    private InputException unreadable(Exception cause) {
        if (cause instanceof InputException ours) {
            return ours;
        }
        InputException error = new InputException(
                file,
                "this is a damaged workbook or another kind of zip archive; unpack it, or save it as .xlsx or CSV");
        error.initCause(cause);
        return error;
    }
}
