package dev.highwater.inputs.data;

import dev.highwater.inputs.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * How a file was read.
 *
 * @param columns which column gave which field
 * @param notes what was assumed or mended, each with the option that changes it
 */
public record ReadReport(
        Path file, String format, int rowsUsed, List<String> columns, List<String> notes, List<SetAside> setAside) {

    /**
     * Rows left out for one reason.
     *
     * @param first where the first of them is, and what it holds
     */
    public record SetAside(String reason, int rows, String first) {
        String describe() {
            return "%s with %s (first: %s)".formatted(Words.count(rows, "row"), reason, first);
        }
    }

    public ReadReport {
        columns = List.copyOf(columns);
        notes = List.copyOf(notes);
        setAside = List.copyOf(setAside);
    }

    public int rowsSetAside() {
        return setAside.stream().mapToInt(SetAside::rows).sum();
    }

    /** The report for a terminal. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        lines.add(
                "%s: %s; %s used, %s set aside".formatted(file, format, Words.count(rowsUsed, "row"), rowsSetAside()));
        lines.add("  columns: " + String.join(", ", columns));
        notes.forEach(note -> lines.add("  note: " + note));
        setAside.forEach(rows -> lines.add("  set aside: " + rows.describe()));
        return lines;
    }
}
