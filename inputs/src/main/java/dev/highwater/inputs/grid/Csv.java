package dev.highwater.inputs.grid;

import dev.highwater.inputs.InputException;
import dev.highwater.inputs.grid.Grid.Kind;
import dev.highwater.inputs.grid.Grid.Row;
import dev.highwater.inputs.text.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Text split at each of the usual separators. */
record Csv(Path file, TextFile text, char separator, String name) {

    static List<Grid> grids(Path file, TextFile text) {
        return List.of(
                new Csv(file, text, ',', "commas").grid(),
                new Csv(file, text, ';', "semicolons").grid(),
                new Csv(file, text, '\t', "tabs").grid(),
                new Csv(file, text, '|', "bars").grid());
    }

    private Grid grid() {
        return new Grid(
                "CSV with %s, %s".formatted(name, text.charset()),
                separator == ',' ? Kind.COMMA_SEPARATED : Kind.OTHERWISE_SEPARATED,
                this::scan);
    }

    private void scan(Predicate<Row> reader) {
        // Strict about quotes: one left open would swallow the rows after it unseen.
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .get();
        long line = 1;
        try (CSVParser parser = CSVParser.parse(text.text(), format)) {
            for (CSVRecord row : parser) {
                if (!reader.test(new Row(line, Arrays.asList(row.values())))) {
                    return;
                }
                line = parser.getCurrentLineNumber() + 1;
            }
        } catch (IOException | UncheckedIOException e) {
            throw new InputException(
                    file, line, "a quoted cell does not end at a separator; close the quote, or double one inside it");
        }
    }
}
