package dev.highwater.inputs.grid;

import java.util.List;
import java.util.function.Predicate;

/**
 * One way to see a file as rows of text: a sheet, or a CSV file split at one separator.
 *
 * @param description the format, for the user
 */
public record Grid(String description, Kind kind, Rows rows) {

    /** Where the rows come from, which says how far their cells can be trusted. */
    public enum Kind {
        COMMA_SEPARATED("line"),
        OTHERWISE_SEPARATED("line"),
        SHEET("row"),
        RECORDS("record");

        private final String rowWord;

        Kind(String rowWord) {
            this.rowWord = rowWord;
        }

        /** Where the user finds this row, such as {@code line 7}. */
        public String place(Row row) {
            return rowWord + " " + row.number();
        }

        public boolean isText() {
            return this == COMMA_SEPARATED || this == OTHERWISE_SEPARATED;
        }
    }

    /** Hands over rows from the top until there are no more or the reader answers false. */
    public interface Rows {
        void scan(Predicate<Row> reader);
    }

    public record Row(long number, List<String> cells) {
        /** Empty past the row's end. */
        public String cell(int index) {
            return index < cells.size() ? cells.get(index) : "";
        }
    }

    static Grid ofRecords(String description, List<Row> records) {
        return new Grid(description, Kind.RECORDS, reader -> {
            for (Row row : records) {
                if (!reader.test(row)) {
                    return;
                }
            }
        });
    }
}
