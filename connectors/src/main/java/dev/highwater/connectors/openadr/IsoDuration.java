package dev.highwater.connectors.openadr;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An ISO 8601 duration with years, months and weeks, which {@link java.time.Duration} refuses. Months follow the UTC
 * calendar, a day has 24 hours, and anything from 9999 years up is endless.
 *
 * @param months never negative; the sign is apart because only {@code randomizeStart} may have one, and ignores it
 */
record IsoDuration(boolean negative, long months, long millis) {
    static final IsoDuration ZERO = new IsoDuration(false, 0, 0);

    private static final long DAY_MS = 86_400_000;
    private static final long ENDLESS_MONTHS = 9999 * 12;
    private static final long ENDLESS_MS = 9999 * 366 * DAY_MS;
    private static final int MAX_LENGTH = 100;
    private static final Pattern FORM = Pattern.compile(
            "(-)?P(?=\\d|T\\d)(?:(\\d+)Y)?(?:(\\d+)M)?(?:(\\d+)W)?(?:(\\d+)D)?"
                    + "(?:T(?:(\\d+)H)?(?:(\\d+)M)?)?(?:(\\d+(?:\\.\\d+)?)S)?",
            Pattern.CASE_INSENSITIVE);

    static IsoDuration parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (text.length() > MAX_LENGTH || !parts.matches()) {
            throw new IllegalArgumentException("'%s' is not a duration like PT1H".formatted(text));
        }
        return new IsoDuration(
                parts.group(1) != null,
                sum(parts, 2, ENDLESS_MONTHS, 12, 1),
                sum(parts, 4, ENDLESS_MS, 7 * DAY_MS, DAY_MS, 3_600_000, 60_000, 1000));
    }

    boolean isZero() {
        return months == 0 && millis == 0;
    }

    Instant after(Instant start) {
        Instant end = start.atOffset(ZoneOffset.UTC).plusMonths(months).toInstant();
        return Times.earlier(end.plusMillis(millis), Times.FOREVER);
    }

    private static long sum(Matcher parts, int firstGroup, long most, long... units) {
        BigDecimal total = BigDecimal.ZERO;
        for (int i = 0; i < units.length; i++) {
            String count = parts.group(firstGroup + i);
            if (count != null) {
                total = total.add(new BigDecimal(count).multiply(BigDecimal.valueOf(units[i])));
            }
        }
        return total.min(BigDecimal.valueOf(most)).longValue();
    }
}
