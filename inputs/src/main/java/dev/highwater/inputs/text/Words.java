package dev.highwater.inputs.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.Normalizer;
import java.time.Month;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Users' words in our messages. */
public final class Words {
    private static final int LONGEST_QUOTE = 60;
    private static final Pattern NOT_LETTERS = Pattern.compile("[^\\p{L}\\p{N}]");

    private Words() {}

    /** The text in quotes, cut short and unable to steer a terminal. */
    public static String quote(String text) {
        return "'" + printable(text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "'";
    }

    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
    }

    /** A number without an exponent or needless zeros. */
    public static String plain(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(10))
                .stripTrailingZeros()
                .toPlainString();
    }

    /** A number and its noun: 1 row, 2 rows. */
    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** The end of a message about an unknown word: the likeliest one meant or, if none is near, all of them. */
    public static String suggestion(String word, Collection<String> known) {
        String typed = letters(word.substring(0, Math.min(word.length(), LONGEST_QUOTE)));
        return known.stream()
                .min(Comparator.comparingDouble(each -> distance(typed, letters(each))))
                .filter(nearest -> distance(typed, letters(nearest)) <= 0.5)
                .map(nearest -> "did you mean " + quote(nearest) + "?")
                .orElseGet(
                        () -> known.isEmpty() ? "there is none" : "choose from " + printable(String.join(", ", known)));
    }

    /** The month with this English name, or its first three letters or more. */
    public static Optional<Month> month(String name) {
        String upper = name.toUpperCase(Locale.ROOT);
        return Arrays.stream(Month.values())
                .filter(month -> upper.length() >= 3 && month.name().startsWith(upper))
                .findFirst();
    }

    /** Lower case, with letters and digits only and no accents. */
    public static String letters(String text) {
        return NOT_LETTERS
                .matcher(Normalizer.normalize(text, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT))
                .replaceAll("");
    }

    private static double distance(String typed, String known) {
        double edits = LevenshteinDistance.getDefaultInstance().apply(typed, known);
        double share = edits / Math.max(1, Math.max(typed.length(), known.length()));
        return typed.length() >= 3 && (known.contains(typed) || typed.contains(known)) ? share / 2 : share;
    }
}
