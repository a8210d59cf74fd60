package dev.highwater.cli;

import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a length of time such as {@code 90m}, {@code 1h30m}, {@code 2d} or {@code PT2H}. */
public final class TimeLength implements ITypeConverter<Duration> {
    private static final Pattern PARTS =
            Pattern.compile("(?:P?(\\d{1,5}D))?(?:P?T?((?:\\d{1,6}H)?(?:\\d{1,6}M)?(?:\\d{1,6}S)?))");

    @Override
    public Duration convert(String text) {
        Matcher parts =
                PARTS.matcher(text.toUpperCase(Locale.ROOT).replace("MIN", "M").replace(" ", ""));
        try {
            if (parts.matches()) {
                String days = parts.group(1) == null ? "" : parts.group(1);
                return Duration.parse("P" + days + (parts.group(2).isEmpty() ? "" : "T" + parts.group(2)));
            }
        } catch (DateTimeParseException e) {
            // Nothing but a P or a T: worded below.
        }
        throw new TypeConversionException("'" + text + "' is not a length of time such as 45m, 2h or 1h30m");
    }
}
