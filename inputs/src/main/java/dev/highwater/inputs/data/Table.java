package dev.highwater.inputs.data;

import dev.highwater.inputs.InputException;
import dev.highwater.inputs.cell.Cells;
import dev.highwater.inputs.grid.Grid;
import dev.highwater.inputs.grid.Grid.Row;
import dev.highwater.inputs.grid.Grids;
import dev.highwater.inputs.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows under a file's header, cut down to the columns that may hold the fields wanted. Every reader starts here. */
final class Table {
    private static final int MAX_ROWS = 2_000_000;
    private static final int SAMPLE_ROWS = 200;

    final ReadOptions options;
    final Findings findings;
    private final Header header;
    private final Map<String, List<Integer>> chosen = new HashMap<>();
    private final Map<Integer, String> filters = new HashMap<>();
    private final List<Integer> kept;
    private final List<Row> rows = new ArrayList<>();
    private Row unitRow = new Row(0, List.of());
    private int rowsSeen;

    Table(Path file, ReadOptions options, List<Field> fields) {
        this.options = options;
        findings = new Findings(file);
        header = Header.find(
                Grids.open(file, options.encoding, options.sheet, findings::note), fields, options, findings);
        for (Field field : fields) {
            String name = options.columns.get(field.name());
            if (name != null) {
                chosen.put(field.name(), named(name, "--column " + field.name()));
            }
        }
        options.filters.forEach(
                (name, value) -> filters.put(named(name, "--where").get(0), value));
        kept = IntStream.range(0, header.names().size())
                .filter(index -> isChosen(index)
                        || fields.stream()
                                .anyMatch(field ->
                                        field.rank(header.names().get(index)).isPresent()))
                .boxed()
                .toList();
        header.grid().rows().scan(row -> {
            if (row.number() > header.row().number()) {
                add(row);
            }
            return true;
        });
    }

    Grid.Kind kind() {
        return header.grid().kind();
    }

    List<Row> rows() {
        return rows;
    }

    /** Hands over each row, and sets it aside if the reader throws {@link BadRow}. */
    void read(Consumer<Row> reader) {
        for (Row row : rows) {
            try {
                reader.accept(row);
            } catch (BadRow fault) {
                setAside(row, fault);
            }
        }
    }

    void setAside(Row row, BadRow fault) {
        findings.setAside(kind().place(row), fault);
    }

    boolean isChosen(Field field) {
        return chosen.containsKey(field.name());
    }

    /** The columns that the user chose for the field, or else all that may be it, the surest first. */
    List<Column> candidates(Field field) {
        List<Integer> choice = chosen.get(field.name());
        if (choice != null) {
            return choice.stream().map(index -> column(index, 0)).toList();
        }
        return kept.stream()
                .filter(index -> !isChosen(index))
                .flatMap(index -> field.rank(header.names().get(index)).stream().mapToObj(rank -> column(index, rank)))
                .sorted(Comparator.comparingInt(Column::rank))
                .toList();
    }

    /** The surest candidate that is not empty all the way down. */
    Optional<Column> find(Field field) {
        return candidates(field).stream().filter(this::hasValues).findFirst();
    }

    /** As {@link #find}, and tells the user. */
    Optional<Column> use(Field field) {
        Optional<Column> column = find(field);
        column.ifPresent(found -> findings.column(field.name(), found.quoted()));
        return column;
    }

    boolean hasValues(Column column) {
        return values(column).findAny().isPresent();
    }

    Stream<String> values(Column column) {
        return rows.stream().map(column::in).filter(cell -> !Cells.isMissing(cell));
    }

    /** Some values from all over the column. */
    List<String> sample(Column column) {
        List<String> values = values(column).toList();
        int count = Math.min(values.size(), SAMPLE_ROWS);
        return IntStream.range(0, count)
                .mapToObj(i -> values.get(i < count / 2 ? i : (int) ((long) i * values.size() / count)))
                .toList();
    }

    /** Says why a field that is needed could not be had. */
    InputException lacks(Field field) {
        return lacks(field, "a number");
    }

    InputException lacksTime(Field field) {
        return lacks(field, "a date with a time of day");
    }

    private InputException lacks(Field field, String wanted) {
        List<Column> candidates = candidates(field);
        if (candidates.isEmpty()) {
            return findings.error("no column is known as %s; name it with --column %s=NAME. The header (%s) has %s"
                    .formatted(field.name(), field.name(), kind().place(header.row()), header.listing()));
        }
        findings.requireMostlyRight(rows.size());
        Column column = candidates.get(0);
        String holds = values(column)
                .findFirst()
                .map(cell -> "holds " + Words.quote(cell) + " where " + wanted + " belongs")
                .orElse("is empty");
        return findings.error(
                "column %s %s; name another with --column %s=NAME".formatted(column.quoted(), holds, field.name()));
    }

    ReadReport report(int rowsUsed) {
        findings.requireMostlyRight(rowsUsed);
        return findings.report(header.grid().description(), rowsUsed);
    }

    private Column column(int index, int rank) {
        return new Column(kept.indexOf(index), header.names().get(index), Cells.tidy(unitRow.cell(index)), rank);
    }

    private boolean isChosen(int index) {
        return chosen.values().stream().anyMatch(indexes -> indexes.contains(index));
    }

    private List<Integer> named(String name, String option) {
        List<Integer> indexes = header.named(name);
        if (indexes.isEmpty()) {
            throw findings.error("%s names %s, but the header (%s) has %s"
                    .formatted(option, Words.quote(name), kind().place(header.row()), header.listing()));
        }
        return indexes;
    }

    private void add(Row row) {
        if (row.cells().stream().allMatch(cell -> cell.chars().noneMatch(Character::isLetterOrDigit))) {
            return;
        }
        if (++rowsSeen > MAX_ROWS) {
            throw findings.error("it has more than the limit of %s rows".formatted(MAX_ROWS));
        }
        List<String> cells =
                kept.stream().map(index -> Cells.tidy(row.cell(index))).toList();
        if (rowsSeen == 1 && cells.stream().allMatch(cell -> cell.chars().noneMatch(Character::isDigit))) {
            unitRow = row;
        } else if (kind().isText() && isWiderThanHeader(row)) {
            setAside(row, BadRow.wrong("more cells than the header, as after a comma that is not in quotes", ""));
        } else if (passesFilters(row)) {
            rows.add(new Row(row.number(), cells));
        } else {
            setAside(row, BadRow.idle("another value than --where asks for"));
        }
    }

    private boolean isWiderThanHeader(Row row) {
        return header.names().size() < Header.COLUMNS_SEARCHED
                && row.cells().stream().skip(header.names().size()).anyMatch(cell -> !cell.isBlank());
    }

    private boolean passesFilters(Row row) {
        return filters.entrySet().stream()
                .allMatch(filter -> Cells.tidy(row.cell(filter.getKey())).equalsIgnoreCase(filter.getValue()));
    }
}
