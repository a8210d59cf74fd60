package dev.highwater.cli.backtest;

import dev.highwater.inputs.text.Words;
import dev.highwater.optimizer.check.Require;
import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.simulator.backtest.Terms;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads DR signals as they are typed after {@code --dr}. Times are on the site's clock. */
record SignalText(ZoneId zone, Terms terms, Duration notice) {
    private static final Pattern SIGNAL =
            Pattern.compile("(?<kind>[a-z-]+)=(?<value>\\d+(\\.\\d+)?)@((?<day>\\d{4}-\\d\\d-\\d\\d)[t ])?"
                    + "(?<start>\\d\\d?:\\d\\d)-(?<end>\\d\\d?:\\d\\d)");

    private static final int MOST_NOTICE_DAYS = 7;
    private static final int MOST_SIGNALS = 200;

    List<DrSignal> parse(List<String> texts) {
        Require.between("--dr-notice, in days,", Hours.of(notice) / 24, 0, MOST_NOTICE_DAYS);
        Require.between("the number of --dr options", texts.size(), 0, MOST_SIGNALS);
        List<DrSignal> signals = new ArrayList<>();
        for (int i = 0; i < texts.size(); i++) {
            try {
                signals.addAll(parse(texts.get(i), "dr-" + (i + 1)));
            } catch (IllegalArgumentException | DateTimeParseException e) {
                throw new IllegalArgumentException(
                        "--dr %s: %s".formatted(Words.quote(texts.get(i)), e.getMessage()), e);
            }
        }
        return signals;
    }

    private List<DrSignal> parse(String text, String id) {
        Matcher parts = SIGNAL.matcher(text.strip().toLowerCase(Locale.ROOT));
        Require.that(parts.matches(), "write it like site-cap=120@2019-09-10T14:00-18:00 or shed=40@14:00-18:00");
        DrSignal.Kind kind = kind(parts.group("kind"));
        double value = Double.parseDouble(parts.group("value"));
        LocalTime start = time(parts.group("start"));
        LocalTime end = time(parts.group("end"));
        Stream<LocalDate> days = terms.from().datesUntil(terms.to());
        if (parts.group("day") != null) {
            LocalDate day = LocalDate.parse(parts.group("day"));
            Require.that(!day.isBefore(terms.from()) && day.isBefore(terms.to()), "that day is not replayed");
            days = Stream.of(day);
        }
        return days.map(day -> {
                    Instant from = day.atTime(start).atZone(zone).toInstant();
                    Instant to = day.plusDays(end.isAfter(start) ? 0 : 1)
                            .atTime(end)
                            .atZone(zone)
                            .toInstant();
                    // On the night that the clocks go forward, a short span may vanish.
                    return new DrSignal(
                            id + "-" + day,
                            kind,
                            value,
                            from,
                            to.isAfter(from) ? to : from,
                            from.minus(notice),
                            false,
                            null);
                })
                .toList();
    }

    private static DrSignal.Kind kind(String label) {
        List<String> labels =
                Arrays.stream(DrSignal.Kind.values()).map(Terms::label).toList();
        Require.that(labels.contains(label), "there is no such kind; " + Words.suggestion(label, labels));
        return DrSignal.Kind.valueOf(label.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    private static LocalTime time(String text) {
        return text.equals("24:00") ? LocalTime.MIDNIGHT : LocalTime.parse(text.length() == 4 ? "0" + text : text);
    }
}
