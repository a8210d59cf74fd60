package dev.highwater.inputs.cell;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A number as it was written. Only a lone mark before three digits, as in 1,234, needs its column to be understood.
 *
 * @param digits with their points and commas
 * @param unit what was written after it; may be empty
 */
public record Numeral(boolean negative, String digits, String exponent, String unit) {
    private static final Pattern FORM = Pattern.compile("(\\()?([-+])? ?\\p{Sc}? ?(-)?"
            + "(\\d{1,3}(?:[ '\\u2019]\\d{3})+(?:[.,]\\d+)?|[\\d.,]*\\d\\.?)([eE][-+]?\\d{1,3})?"
            + "(-)? ?([\\p{L}\\p{Sc}\\u00B0][\\p{L}\\p{Sc}/ ]*)?(\\))?");
    private static final Pattern SPACING = Pattern.compile("[ '\\u2019]");
    private static final Pattern EITHER = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern WITH_POINT = Pattern.compile("(\\d*|[1-9]\\d{0,2}(,\\d{2,3})*,\\d{3})(\\.\\d*)?");
    private static final Pattern WITH_COMMA = Pattern.compile("(\\d*|[1-9]\\d{0,2}(\\.\\d{3})+)(,\\d*)?");

    public static Optional<Numeral> parse(String cell) {
        Matcher form = FORM.matcher(Cells.ascii(cell));
        if (!form.matches() || (form.group(1) == null) != (form.group(8) == null)) {
            return Optional.empty();
        }
        Numeral numeral = new Numeral(
                form.group(1) != null || "-".equals(form.group(2)) || form.group(3) != null || form.group(6) != null,
                SPACING.matcher(form.group(4)).replaceAll(""),
                form.group(5) == null ? "" : form.group(5),
                form.group(7) == null ? "" : form.group(7).strip());
        return numeral.fits('.') || numeral.fits(',') ? Optional.of(numeral) : Optional.empty();
    }

    public boolean isWhole() {
        return digits.indexOf('.') < 0 && digits.indexOf(',') < 0;
    }

    public boolean isAmbiguous() {
        return exponent.isEmpty() && EITHER.matcher(digits).matches();
    }

    /** True when it can only have been written with this decimal mark. */
    public boolean proves(char mark) {
        return !isWhole() && !isAmbiguous() && (exponent.isEmpty() ? fits(mark) : digits.indexOf(mark) >= 0);
    }

    /** The value, taking {@code decimalMark} only where the numeral itself leaves doubt. */
    public double value(char decimalMark) {
        boolean comma = isAmbiguous() ? decimalMark == ',' : proves(',') && fits(',');
        String plain = comma ? digits.replace(".", "").replace(',', '.') : digits.replace(",", "");
        return fits(comma ? ',' : '.') ? (negative ? -1 : 1) * Double.parseDouble(plain + exponent) + 0.0 : Double.NaN;
    }

    private boolean fits(char mark) {
        return (mark == '.' ? WITH_POINT : WITH_COMMA).matcher(digits).matches();
    }
}
