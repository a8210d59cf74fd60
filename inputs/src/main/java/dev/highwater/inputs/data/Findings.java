package dev.highwater.inputs.data;

import dev.highwater.inputs.InputException;
import dev.highwater.inputs.data.ReadReport.SetAside;
import dev.highwater.inputs.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Collects the report while a file is read. */
final class Findings {
    private final Path file;
    private final List<String> columns = new ArrayList<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private final Map<String, SetAside> setAside = new LinkedHashMap<>();
    private int wrongRows;

    Findings(Path file) {
        this.file = file;
    }

    InputException error(String problem) {
        return new InputException(file, problem);
    }

    void column(String field, String source) {
        columns.add(field + " from " + source);
    }

    void note(String note) {
        notes.add(note);
    }

    void setAside(String place, BadRow fault) {
        SetAside earlier = setAside.get(fault.reason());
        setAside.put(
                fault.reason(),
                earlier == null
                        ? new SetAside(
                                fault.reason(),
                                1,
                                place + (fault.cell().isEmpty() ? "" : ", " + Words.quote(fault.cell())))
                        : new SetAside(fault.reason(), earlier.rows() + 1, earlier.first()));
        wrongRows += fault.isWrong() ? 1 : 0;
    }

    /** Refuses a file of which more is wrong than right. */
    void requireMostlyRight(int rowsUsed) {
        if (rowsUsed == 0 || wrongRows > rowsUsed) {
            throw error(
                    setAside.isEmpty()
                            ? "there are no rows under the header"
                            : (rowsUsed == 0 ? "no row can be used: " : "most rows cannot be used: ")
                                    + setAside.values().stream()
                                            .sorted(Comparator.comparingInt(SetAside::rows)
                                                    .reversed())
                                            .map(SetAside::describe)
                                            .collect(Collectors.joining("; ")));
        }
    }

    ReadReport report(String format, int rowsUsed) {
        return new ReadReport(file, format, rowsUsed, columns, List.copyOf(notes), List.copyOf(setAside.values()));
    }
}
