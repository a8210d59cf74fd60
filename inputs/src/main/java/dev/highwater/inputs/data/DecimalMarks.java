package dev.highwater.inputs.data;

import dev.highwater.inputs.cell.Numeral;
import dev.highwater.inputs.data.ReadOptions.DecimalMark;
import dev.highwater.inputs.grid.Grid;
import dev.highwater.inputs.text.Words;
import java.util.stream.Stream;

/** Works out whether 1,234 and 1.234 are fractions or thousands, from the rest of their column. */
record DecimalMarks(Table table, Column column) {

    /** The column's decimal mark. {@code smallUnit} says that it is in W or Wh, where thousands are to be expected. */
    static char of(Table table, Column column, boolean smallUnit) {
        if (table.options.decimalMark != null) {
            return table.options.decimalMark == DecimalMark.COMMA ? ',' : '.';
        }
        DecimalMarks marks = new DecimalMarks(table, column);
        return marks.numerals()
                .filter(Numeral::isAmbiguous)
                .findFirst()
                .map(doubtful -> marks.decide(doubtful.digits(), smallUnit))
                .orElse('.');
    }

    private char decide(String doubtful, boolean smallUnit) {
        boolean point = numerals().anyMatch(numeral -> numeral.proves('.'));
        boolean comma = numerals().anyMatch(numeral -> numeral.proves(','));
        if (point != comma) {
            return point ? '.' : ',';
        }
        char written = doubtful.contains(",") ? ',' : '.';
        // Programs that separate with commas, and cells that are typed as numbers, have decimal points.
        boolean eitherMark = table.kind() == Grid.Kind.OTHERWISE_SEPARATED;
        boolean someWhole = numerals()
                .anyMatch(numeral -> numeral.isWhole() && !numeral.digits().equals("0"));
        if (!comma && written == '.' && !eitherMark) {
            return '.';
        } else if (!comma && smallUnit && someWhole) {
            note(doubtful, "thousands");
            return written == ',' ? '.' : ',';
        } else if (!comma && !smallUnit && !someWhole && eitherMark) {
            note(doubtful, "a decimal fraction");
            return written;
        }
        throw table.findings.error("%s in %s may be a fraction or thousands; give --decimal-mark point or comma"
                .formatted(Words.quote(doubtful), column.quoted()));
    }

    private void note(String doubtful, String meaning) {
        table.findings.note("%s is read as %s; --decimal-mark changes that".formatted(Words.quote(doubtful), meaning));
    }

    private Stream<Numeral> numerals() {
        return table.values(column).flatMap(cell -> Numeral.parse(cell).stream());
    }
}
