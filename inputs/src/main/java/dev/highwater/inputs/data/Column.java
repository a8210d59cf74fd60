package dev.highwater.inputs.data;

import dev.highwater.inputs.grid.Grid.Row;
import dev.highwater.inputs.text.Words;

/**
 * A column that may hold a field.
 *
 * @param index its place in the table's rows
 * @param unitNote what a row of units under the header says about it
 * @param rank the lower, the surer that it is the field's
 */
record Column(int index, String name, String unitNote, int rank) {
    String in(Row row) {
        return row.cell(index);
    }

    String quoted() {
        return Words.quote(name);
    }
}
