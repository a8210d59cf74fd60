package dev.highwater.cli.dr;

import dev.highwater.cli.UsageException;
import dev.highwater.inputs.text.Words;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Times as an operator types them. One without an offset is on the clock of the sites, not of this machine. */
record Moments(Set<ZoneId> zones) {

    /** A bare time of day means its next occurrence at or after {@code notBefore}. */
    Instant parse(String option, String typed, Instant notBefore) {
        String text = typed.strip().toUpperCase(Locale.ROOT).replace(' ', 'T');
        try {
            if (text.matches("\\d{1,2}:\\d\\d(:\\d\\d)?")) {
                LocalTime time = LocalTime.parse(text.charAt(1) == ':' ? "0" + text : text);
                LocalDateTime earliest =
                        LocalDateTime.ofInstant(notBefore, zone(option)).truncatedTo(ChronoUnit.MINUTES);
                LocalDate day = earliest.toLocalDate().plusDays(time.isBefore(earliest.toLocalTime()) ? 1 : 0);
                return local(option, day.atTime(time));
            }
            return text.matches(".*T.*([+-].*|Z)")
                    ? OffsetDateTime.parse(text).toInstant()
                    : local(option, LocalDateTime.parse(text));
        } catch (DateTimeParseException e) {
            throw new UsageException(option + " is " + Words.quote(typed)
                    + "; write it like 17:00, 2030-07-01T17:00 or 2030-07-01T17:00-07:00");
        }
    }

    String format(Instant moment) {
        ZoneId zone = zones.size() == 1 ? zones.iterator().next() : ZoneOffset.UTC;
        return moment.truncatedTo(ChronoUnit.SECONDS)
                .atZone(zone)
                .toOffsetDateTime()
                .toString();
    }

    private Instant local(String option, LocalDateTime time) {
        ZoneId zone = zone(option);
        List<ZoneOffset> offsets = zone.getRules().getValidOffsets(time);
        if (offsets.size() != 1) {
            throw new UsageException(option + ": the clocks in " + zone + " change then, so " + time
                    + (offsets.isEmpty() ? " never comes" : " comes twice") + "; add an offset such as -07:00");
        }
        return time.toInstant(offsets.get(0));
    }

    private ZoneId zone(String option) {
        if (zones.size() != 1) {
            throw new UsageException(
                    option + " needs a date and an offset, as in 2030-07-01T17:00-07:00: the sites' time zones differ");
        }
        return zones.iterator().next();
    }
}
