package dev.highwater.inputs.data;

import dev.highwater.inputs.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Something that a reader wants from a file, and the names that its column goes by.
 *
 * @param spellings from the surest to the least sure, matched against a name's letters and digits in lower case
 */
record Field(String name, List<Pattern> spellings) {
    /** What may follow the name of a moment: "Start", "Start Date", "started_at_utc". */
    static final String WHEN =
            "(at|on|date|datum|day|time|zeit|uhrzeit|datetime|dateandtime|timestamp|ts|dt)?(utc|gmt|local|cet)?";

    static final Field ZONE = of("timezone", "(start|arrival)?(timezone|tz)");
    static final Field UNIT = of("unit", "units?|uom|unitofmeasure(ment)?|einheit");

    private static final Pattern BRACKETS = Pattern.compile("\\([^)]*+\\)|\\[[^]]*+]");
    private static final int LONGEST_NAME = 100;

    static Field of(String name, String... spellings) {
        return new Field(name, Arrays.stream(spellings).map(Pattern::compile).toList());
    }

    /** 0 for the field's own name, more for less sure ones, and empty for a column that is something else. */
    OptionalInt rank(String header) {
        if (header.length() > LONGEST_NAME) {
            return OptionalInt.empty();
        }
        String whole = Words.letters(header);
        String bare = Words.letters(BRACKETS.matcher(header).replaceAll(""));
        if (whole.equals(Words.letters(name))) {
            return OptionalInt.of(0);
        }
        return IntStream.range(0, spellings.size())
                .filter(i -> spellings.get(i).matcher(whole).matches()
                        || spellings.get(i).matcher(bare).matches())
                .map(i -> i + 1)
                .findFirst();
    }
}
