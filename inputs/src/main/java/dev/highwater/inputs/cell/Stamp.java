package dev.highwater.inputs.cell;

import dev.highwater.inputs.text.Words;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date, a time of day or both, as they were written.
 *
 * @param clock the time since midnight on the wall clock, up to 24:00
 * @param zone an offset or a zone's name; empty if none was written
 */
public record Stamp(@Nullable Day day, @Nullable Duration clock, String zone) {
    private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? +)?";
    private static final String BREAK = "(?:$|T|_|,? +(?:at |- )?|,)";
    private static final Pattern NUMBERS = date("(\\d{1,4})([-/.]) ?(\\d\\d?)\\2 ?(\\d{1,4})\\.?");
    private static final Pattern DAY_MONTH =
            date("(\\d\\d?)(?:st|nd|rd|th|\\.)?[-/ ]?([a-z]{3,9})\\.?,?[-/ ]?(\\d{4}|\\d\\d)");
    private static final Pattern MONTH_DAY =
            date("([a-z]{3,9})\\.?[-/ ](\\d\\d?)(?:st|nd|rd|th)?,?[-/ ](\\d{4}|\\d\\d)");
    private static final Pattern YEAR_MONTH = date("(\\d{4})[-/ ]([a-z]{3,9})[-/ ](\\d\\d?)");
    private static final Pattern COMPACT = Pattern.compile(
            "(20\\d\\d)(0[1-9]|1[0-2])([0-3]\\d)(?:[T _]?([0-2]\\d):?(\\d\\d)?:?(\\d\\d)?(Z|[-+][\\d:]+)?)?");
    private static final Pattern EPOCH = Pattern.compile("\\d{9,10}(?:[.,]\\d+)?|\\d{12,13}(?:\\.0)?");
    private static final Pattern SERIAL = Pattern.compile("[3-7]\\d{4}(?:[.,]\\d+)?");
    private static final Pattern CLOCK = Pattern.compile(
            "(\\d\\d?)(?:[:.h]([0-5]\\d)(?:[:.]([0-5]\\d)(?:[.,](\\d{1,9}))?)?)? ?(?:([ap])\\.? ?m\\b\\.?|uhr)? ?"
                    + "(?:((?:utc|gmt)?[-+]\\d\\d?(?::?\\d\\d)?)(?: ?[(\\[a-z].*)?|\\(?([a-z][\\w/+-]*)\\)?)?",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern RANGE =
            Pattern.compile("(.*\\d:\\d\\d.*?) (?:-|to|bis) (.*\\d:\\d\\d.*)|(\\d\\d?:\\d\\d)-(\\d\\d?:\\d\\d)");

    /** The three numbers of a date in the order written, and what the spelling reveals of that order. */
    public record Day(int first, int second, int third, Spelling spelling) {}

    /** What is known of a date's order. */
    public enum Spelling {
        YEAR_FIRST,
        /** With dots, which nearly always means day first. */
        DOTTED,
        YEAR_LAST,
        /** Three pairs of digits, any end of which may be the year. */
        PAIRS
    }

    public static Optional<Stamp> parse(String cell) {
        String text = Cells.ascii(cell);
        Matcher date = NUMBERS.matcher(text);
        if (date.lookingAt()) {
            return withClock(numbered(date), text.substring(date.end()));
        } else if (date.usePattern(DAY_MONTH).lookingAt()) {
            return named(date, 3, 2, 1, text);
        } else if (date.usePattern(MONTH_DAY).lookingAt()) {
            return named(date, 3, 1, 2, text);
        } else if (date.usePattern(YEAR_MONTH).lookingAt()) {
            return named(date, 1, 2, 3, text);
        } else if (date.usePattern(COMPACT).matches()) {
            Day day = new Day(number(date, 1), number(date, 2), number(date, 3), Spelling.YEAR_FIRST);
            String clock = String.format(Locale.ROOT, "%s:%02d:%02d", date.group(4), number(date, 5), number(date, 6));
            return withClock(day, date.group(4) == null ? "" : clock + (date.group(7) == null ? "" : date.group(7)));
        } else if (EPOCH.matcher(text).matches()) {
            double count = Double.parseDouble(text.replace(',', '.'));
            Instant time = Instant.ofEpochMilli(Math.round(count < 1e11 ? count * 1000 : count));
            return Optional.of(of(LocalDateTime.ofInstant(time, ZoneOffset.UTC), "Z"));
        } else if (SERIAL.matcher(text).matches()) {
            long seconds = Math.round(Double.parseDouble(text.replace(',', '.')) * 86_400);
            return Optional.of(of(LocalDate.of(1899, 12, 30).atStartOfDay().plusSeconds(seconds), ""));
        }
        return text.isEmpty() ? Optional.empty() : withClock(null, text);
    }

    /** The two ends of {@code 00:00 - 00:15}, with or without dates; otherwise the cell alone. */
    public static List<String> ends(String cell) {
        if (cell.indexOf(':') == cell.lastIndexOf(':')) {
            return List.of(cell);
        }
        Matcher range = RANGE.matcher(Cells.ascii(cell));
        if (!range.matches()) {
            return List.of(cell);
        }
        int first = range.group(1) == null ? 3 : 1;
        return List.of(range.group(first), range.group(first + 1));
    }

    private static Pattern date(String regex) {
        return Pattern.compile(WEEKDAY + regex + BREAK, Pattern.CASE_INSENSITIVE);
    }

    private static Stamp of(LocalDateTime time, String zone) {
        return new Stamp(
                new Day(time.getYear(), time.getMonthValue(), time.getDayOfMonth(), Spelling.YEAR_FIRST),
                Duration.ofNanos(time.toLocalTime().toNanoOfDay()),
                zone);
    }

    private static Day numbered(Matcher date) {
        Spelling spelling;
        if (date.group(1).length() > 2) {
            spelling = Spelling.YEAR_FIRST;
        } else if (date.group(2).equals(".")) {
            spelling = Spelling.DOTTED;
        } else {
            boolean pairs = date.group(1).length() == 2 && date.group(4).length() <= 2;
            spelling = pairs ? Spelling.PAIRS : Spelling.YEAR_LAST;
        }
        return new Day(number(date, 1), number(date, 3), number(date, 4), spelling);
    }

    private static Optional<Stamp> named(Matcher date, int year, int month, int day, String text) {
        return Words.month(date.group(month))
                .map(known -> new Day(number(date, year), known.getValue(), number(date, day), Spelling.YEAR_FIRST))
                .flatMap(known -> withClock(known, text.substring(date.end())));
    }

    private static Optional<Stamp> withClock(@Nullable Day day, String text) {
        if (text.isEmpty()) {
            return Optional.of(new Stamp(day, null, ""));
        }
        Matcher clock = CLOCK.matcher(text);
        if (!clock.matches() || (day == null && clock.group(2) == null && clock.group(5) == null)) {
            return Optional.empty();
        }
        int hour = number(clock, 1);
        if (clock.group(5) != null && hour <= 12) {
            hour = hour % 12 + (clock.group(5).equalsIgnoreCase("p") ? 12 : 0);
        }
        long millis = clock.group(4) == null ? 0 : Long.parseLong((clock.group(4) + "00").substring(0, 3));
        Duration time = Duration.ofHours(hour)
                .plusMinutes(number(clock, 2))
                .plusSeconds(number(clock, 3))
                .plusMillis(millis);
        String zone = clock.group(6) != null ? clock.group(6) : clock.group(7) != null ? clock.group(7) : "";
        return time.compareTo(Duration.ofDays(1)) > 0 ? Optional.empty() : Optional.of(new Stamp(day, time, zone));
    }

    private static int number(Matcher match, int group) {
        return match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
    }
}
