package dev.highwater.inputs.cell;

import static java.util.Map.entry;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TimeZone;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Time zones as files name them. */
public final class ZoneNames {
    private static final Pattern OFFSET = Pattern.compile("(?:UTC|GMT)? ?([-+])(\\d\\d?)(?::?(\\d\\d))?");
    private static final Pattern IN_HEADER =
            Pattern.compile("(?:(?<![A-Za-z])(?i:(utc|gmt|cet|eet|wet))|(?<=[a-z])(UTC|Utc|GMT))"
                    + "(?![A-Za-z])( ?[-+]\\d\\d?(?::?\\d\\d)?)?");
    private static final Map<String, Integer> HOURS = Map.ofEntries(
            entry("Z", 0),
            entry("UTC", 0),
            entry("GMT", 0),
            entry("BST", 1),
            entry("WET", 0),
            entry("WEST", 1),
            entry("CET", 1),
            entry("CEST", 2),
            entry("MEZ", 1),
            entry("MESZ", 2),
            entry("EET", 2),
            entry("EEST", 3),
            entry("EST", -5),
            entry("EDT", -4),
            entry("CST", -6),
            entry("CDT", -5),
            entry("MST", -7),
            entry("MDT", -6),
            entry("PST", -8),
            entry("PDT", -7),
            entry("AKST", -9),
            entry("AKDT", -8),
            entry("HST", -10),
            entry("JST", 9),
            entry("AEST", 10),
            entry("AEDT", 11),
            entry("NZST", 12),
            entry("NZDT", 13));

    private ZoneNames() {}

    /** An offset, an IANA name or an abbreviation. The site's own abbreviations come first: CST is also China's. */
    public static Optional<ZoneId> parse(String name, ZoneId site) {
        String upper = name.toUpperCase(Locale.ROOT);
        try {
            Matcher offset = OFFSET.matcher(upper);
            if (offset.matches()) {
                int minutes = Integer.parseInt(offset.group(2)) * 60
                        + (offset.group(3) == null ? 0 : Integer.parseInt(offset.group(3)));
                return Optional.of(
                        ZoneOffset.ofTotalSeconds(minutes * (offset.group(1).equals("-") ? -60 : 60)));
            }
            TimeZone own = TimeZone.getTimeZone(site);
            if (upper.length() > 1 && upper.equals(own.getDisplayName(false, TimeZone.SHORT, Locale.US))) {
                return Optional.of(ZoneOffset.ofTotalSeconds(own.getRawOffset() / 1000));
            } else if (HOURS.containsKey(upper)) {
                return Optional.of(ZoneOffset.ofHours(HOURS.get(upper)));
            } else if (upper.equals(own.getDisplayName(true, TimeZone.SHORT, Locale.US))) {
                return Optional.of(ZoneOffset.ofTotalSeconds((own.getRawOffset() + own.getDSTSavings()) / 1000));
            }
            return Optional.of(ZoneId.of(name));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    /** The zone in a column's name, such as {@code time_utc} or {@code MTU (CET/CEST)}. There CET includes summer time. */
    public static Optional<ZoneId> inHeader(String header) {
        Matcher zone = IN_HEADER.matcher(header);
        if (!zone.find() || header.toUpperCase(Locale.ROOT).contains("BST")) {
            return Optional.empty();
        }
        String name = (zone.group(1) == null ? "UTC" : zone.group(1)).toUpperCase(Locale.ROOT);
        return zone.group(3) == null
                ? Optional.of(ZoneId.of(name))
                : parse(zone.group(3).strip(), ZoneOffset.UTC);
    }
}
