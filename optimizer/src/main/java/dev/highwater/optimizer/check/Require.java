package dev.highwater.optimizer.check;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Argument checks whose messages name the field, its value and what would be right. */
public final class Require {
    /** The longest id accepted for a site, charger, circuit, session, driver or signal. */
    public static final int MAX_ID_LENGTH = 200;

    private Require() {}

    public static void that(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }

    /** Also refuses NaN. */
    public static void between(String field, double value, double least, double most) {
        if (!(value >= least && value <= most)) {
            throw new IllegalArgumentException(
                    "%s is %s; it must be from %s to %s".formatted(field, plain(value), plain(least), plain(most)));
        }
    }

    public static void betweenIfSet(String field, @Nullable Double value, double least, double most) {
        if (value != null) {
            between(field, value, least, most);
        }
    }

    public static void id(String field, String value) {
        if (value.isBlank() || value.length() > MAX_ID_LENGTH) {
            throw new IllegalArgumentException("%s must have 1 to %d characters".formatted(field, MAX_ID_LENGTH));
        }
    }

    public static void idIfSet(String field, @Nullable String value) {
        if (value != null) {
            id(field, value);
        }
    }

    /** Refuses spans that run backwards or lie where epoch arithmetic would overflow. */
    public static void span(String field, Instant start, Instant end) {
        time(field, start);
        time(field, end);
        if (end.isBefore(start)) {
            throw new IllegalArgumentException("%s ends at %s, before its start at %s".formatted(field, end, start));
        }
    }

    public static void time(String field, Instant time) {
        if (Math.abs(time.getEpochSecond()) > 1_000_000_000_000L) {
            throw new IllegalArgumentException("%s is %s; give milliseconds since 1970".formatted(field, time));
        }
    }

    private static String plain(double value) {
        return value == (long) value ? Long.toString((long) value) : Double.toString(value);
    }
}
