package dev.highwater.inputs.cell;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What holds for a cell of any type. */
public final class Cells {
    private static final Set<String> NOTHING = Set.of(
            "", "-", "--", "\u2013", "\u2014", "?", "na", "n/a", "n.a.", "n/e", "#n/a", "nan", "nat", "null", "none",
            "\\n");
    private static final Pattern INVISIBLE = Pattern.compile("\\e\\[[\\d;]*+m|[\\u200B\\u200E\\u200F]");
    private static final Pattern SPACES = Pattern.compile("[\\p{Z}\\p{Cc}]+");
    private static final int LONGEST_VALUE = 100;

    private Cells() {}

    /** One line without padding, and without the {@code ="007"} that keeps a spreadsheet from dropping zeros. */
    public static String tidy(String cell) {
        String text = isPlain(cell)
                ? cell.strip()
                : SPACES.matcher(INVISIBLE.matcher(cell).replaceAll(""))
                        .replaceAll(" ")
                        .strip();
        return text.length() >= 3 && text.startsWith("=\"") && text.endsWith("\"")
                ? text.substring(2, text.length() - 1)
                : text;
    }

    /** Empty, or one of the words that programs write for "no value". */
    public static boolean isMissing(String cell) {
        return cell.length() <= 4 && NOTHING.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** A time or number with ordinary digits and dashes; empty if it is too long to be either. */
    static String ascii(String cell) {
        if (cell.length() > LONGEST_VALUE) {
            return "";
        }
        return isPlain(cell)
                ? cell
                : Normalizer.normalize(cell, Normalizer.Form.NFKC).replaceAll("[\\u2010-\\u2014\\u2212]", "-");
    }

    private static boolean isPlain(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            if (cell.charAt(i) < ' ' || cell.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }
}
