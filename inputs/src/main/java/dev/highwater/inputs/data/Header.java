package dev.highwater.inputs.data;

import dev.highwater.inputs.InputException;
import dev.highwater.inputs.cell.Cells;
import dev.highwater.inputs.grid.Grid;
import dev.highwater.inputs.grid.Grid.Row;
import dev.highwater.inputs.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The row that names the columns: of all rows near the top of all grids, the one that names most of the fields wanted.
 *
 * @param row its cells are tidied
 */
record Header(Grid grid, Row row, int score) {
    private static final int ROWS_SEARCHED = 100;
    static final int COLUMNS_SEARCHED = 500;

    static Header find(List<Grid> grids, List<Field> fields, ReadOptions options, Findings findings) {
        List<Header> bests = new ArrayList<>();
        List<InputException> faults = new ArrayList<>();
        for (Grid grid : grids) {
            List<Header> rows = new ArrayList<>();
            try {
                grid.rows().scan(row -> rows.add(scored(grid, row, fields, options)) && rows.size() < ROWS_SEARCHED);
            } catch (InputException e) {
                // Quotes look broken under the wrong separator. Under the right one, reading the rows reports it.
                faults.add(e);
            }
            rows.stream().max(Comparator.comparingInt(Header::score)).ifPresent(bests::add);
        }
        Header best = bests.stream()
                .max(Comparator.comparingInt(Header::score))
                .filter(header -> header.score() > 0)
                .orElseThrow(() -> faults.isEmpty() ? findings.error("there is no table in it") : faults.get(0));
        if (best.grid().kind() == Grid.Kind.SHEET
                && bests.stream().filter(other -> other.score() == best.score()).count() > 1) {
            findings.note("several sheets have such columns and only the first is read; --sheet picks another");
        }
        return best;
    }

    List<String> names() {
        return row.cells();
    }

    String listing() {
        List<String> named = names().stream().filter(name -> !name.isEmpty()).toList();
        return named.stream().limit(30).map(Words::quote).collect(Collectors.joining(", "))
                + (named.size() > 30 ? " and more" : "");
    }

    /** The column that the user means by this name; failing that, the two that they joined with a plus. */
    List<Integer> named(String name) {
        OptionalInt whole = indexOf(name);
        if (whole.isPresent()) {
            return List.of(whole.getAsInt());
        }
        List<OptionalInt> parts =
                Arrays.stream(name.split("\\+", 2)).map(this::indexOf).toList();
        return parts.stream().allMatch(OptionalInt::isPresent)
                ? parts.stream().map(OptionalInt::getAsInt).toList()
                : List.of();
    }

    private OptionalInt indexOf(String name) {
        if (name.isBlank()) {
            return OptionalInt.empty();
        }
        int exact = names().indexOf(name.strip());
        String letters = Words.letters(name);
        return exact >= 0
                ? OptionalInt.of(exact)
                : IntStream.range(0, names().size())
                        .filter(i -> !letters.isEmpty()
                                && Words.letters(names().get(i)).equals(letters))
                        .findFirst();
    }

    /** Among rows that name no field, the one with the most words is shown to the user as the header. */
    private static Header scored(Grid grid, Row row, List<Field> fields, ReadOptions options) {
        Header header = new Header(
                grid,
                new Row(
                        row.number(),
                        row.cells().stream()
                                .limit(COLUMNS_SEARCHED)
                                .map(Cells::tidy)
                                .toList()),
                0);
        List<String> words = header.names().stream()
                .filter(name -> !name.isEmpty() && !Character.isDigit(name.charAt(0)))
                .toList();
        long filled = header.names().stream().filter(name -> !name.isEmpty()).count();
        long known = words.stream()
                .filter(name ->
                        fields.stream().anyMatch(field -> field.rank(name).isPresent()))
                .count();
        long chosen = fields.stream()
                .map(field -> options.columns.get(field.name()))
                .filter(name -> name != null && !header.named(name).isEmpty())
                .count();
        long score = (filled < 2 ? 0 : 1000 * (known + 2 * chosen)) + words.size() + Math.min(filled, 2);
        return new Header(grid, header.row(), (int) score);
    }
}
