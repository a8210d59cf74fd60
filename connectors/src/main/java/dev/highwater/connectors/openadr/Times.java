package dev.highwater.connectors.openadr;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** OpenADR's times, read leniently and to the millisecond. */
final class Times {
    /** What {@code 0001-01-01} reads as: "now" on an event, "straight after the last" on an interval. */
    static final Instant BEGINNING = Instant.parse("0001-01-01T00:00:00Z");

    /** No time read or computed is later, so arithmetic cannot overflow. */
    static final Instant FOREVER = Instant.parse("9999-01-01T00:00:00Z");

    private static final Pattern FORM = Pattern.compile(
            "(\\d{4}-\\d\\d-\\d\\d)(?:[T ](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?)(?:(?<=\\.\\d{9})\\d+)?(Z|[+-]\\d\\d(?::?\\d\\d)?)?)?",
            Pattern.CASE_INSENSITIVE);

    private Times() {}

    /** A time without an offset is taken as UTC. */
    static Instant parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches()) {
            throw notATime(text);
        }
        if (parts.group(1).startsWith("000")) {
            return BEGINNING;
        }
        try {
            String offset = parts.group(3);
            Instant time = LocalDate.parse(parts.group(1))
                    .atTime(parts.group(2) == null ? LocalTime.MIDNIGHT : LocalTime.parse(parts.group(2)))
                    .toInstant(offset == null || offset.equalsIgnoreCase("Z") ? ZoneOffset.UTC : ZoneOffset.of(offset));
            return earlier(time.truncatedTo(ChronoUnit.MILLIS), FOREVER);
        } catch (DateTimeException e) {
            throw notATime(text);
        }
    }

    static Instant earlier(Instant one, Instant other) {
        return one.isBefore(other) ? one : other;
    }

    static Instant later(Instant one, Instant other) {
        return one.isAfter(other) ? one : other;
    }

    private static IllegalArgumentException notATime(String text) {
        return new IllegalArgumentException("'%s' is not a time like 2026-03-14T16:00:00Z".formatted(text));
    }
}
