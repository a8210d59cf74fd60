package dev.highwater.inputs.grid;

import dev.highwater.inputs.InputException;
import dev.highwater.inputs.text.TextFile;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.jspecify.annotations.Nullable;

/** Tells a file's format from its content, whatever its name. */
public final class Grids {
    private static final int MAX_MIB = 64;
    private static final Pattern JSON = Pattern.compile("\\s*+(//.*+\\s*+){0,20}(\\{|\\[\\s*+[{\\]])");
    private static final Pattern XML = Pattern.compile("\\s*+<");

    private Grids() {}

    /** The ways to see this file; the one that has the columns wanted is the right one. */
    public static List<Grid> open(
            Path file, @Nullable Charset encoding, @Nullable String sheet, Consumer<String> notes) {
        byte[] bytes = TextFile.bytes(file, MAX_MIB);
        if (bytes.length >= 8 && ReadableWorkbook.isOLE2Header(bytes)) {
            throw new InputException(
                    file, "this is an old .xls workbook or one with a password; save it as .xlsx or CSV");
        }
        if (bytes.length >= 8 && ReadableWorkbook.isOOXMLZipHeader(bytes)) {
            return new Workbook(file, bytes).sheets(sheet);
        }
        TextFile text = TextFile.decode(file, bytes, encoding);
        if (text.text().isBlank()) {
            throw new InputException(file, "the file is empty");
        }
        if (text.guessed()) {
            notes.accept("the file is not UTF-8 and was read as Windows-1252; if names look wrong, give --encoding");
        }
        if (JSON.matcher(text.text()).lookingAt()) {
            return List.of(JsonRecords.grid(file, text));
        }
        if (XML.matcher(text.text()).lookingAt()) {
            return List.of(GreenButton.grid(GreenButtonFeed.parse(file, text.text()), notes));
        }
        return Csv.grids(file, text);
    }
}
