package dev.highwater.cli.inspect;

import dev.highwater.inputs.data.RecordedSession;
import dev.highwater.inputs.data.Span;
import dev.highwater.inputs.text.Words;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Figures to hold against those of the system that a file came from. */
record Totals(ZoneId zone) {

    List<String> ofSessions(List<RecordedSession> stays) {
        Instant last =
                Collections.max(stays.stream().map(RecordedSession::departure).toList());
        return List.of(
                line("sessions", "%d", stays.size()),
                line("from", "%s", local(stays.get(0).arrival())),
                line("to", "%s", local(last)),
                line(
                        "energy",
                        "%.3f kWh",
                        stays.stream().mapToDouble(RecordedSession::energyKwh).sum()),
                line(
                        "plugged in",
                        "%.2f h",
                        stays.stream().mapToDouble(RecordedSession::hours).sum()),
                line("stations", "%d", distinct(stays, RecordedSession::stationId)),
                line("ports", "%d", distinct(stays, stay -> List.of(stay.stationId(), stay.port()))),
                line(
                        "drivers",
                        "%d",
                        stays.stream()
                                .map(RecordedSession::userId)
                                .filter(Objects::nonNull)
                                .distinct()
                                .count()),
                line(
                        "requests",
                        "%d",
                        stays.stream()
                                .filter(stay -> stay.requestedDeparture() != null || stay.requestedKwh() != null)
                                .count()));
    }

    List<String> ofMeter(List<Span> loadsKw) {
        List<String> lines = new ArrayList<>(ofLevels(loadsKw, "kW"));
        lines.add(line(
                "net energy",
                "%.3f kWh",
                loadsKw.stream()
                        .mapToDouble(span -> span.value() * span.hours())
                        .sum()));
        return lines;
    }

    List<String> ofLevels(List<Span> spans, String unit) {
        Span lowest = Collections.min(spans, Comparator.comparingDouble(Span::value));
        Span highest = Collections.max(spans, Comparator.comparingDouble(Span::value));
        List<Span> gaps = IntStream.range(1, spans.size())
                .mapToObj(i -> new Span(spans.get(i - 1).end(), spans.get(i).start(), 0))
                .filter(gap -> gap.hours() > 0)
                .toList();
        double usualHours = spans.stream().mapToDouble(Span::hours).sorted().toArray()[spans.size() / 2];
        return List.of(
                line("intervals", "%d, typically %s min", spans.size(), rounded(usualHours * 60)),
                line("from", "%s", local(spans.get(0).start())),
                line("to", "%s", local(spans.get(spans.size() - 1).end())),
                gaps.isEmpty()
                        ? line("gaps", "none")
                        : line(
                                "gaps",
                                "%d, %s h in all, the first at %s",
                                gaps.size(),
                                rounded(gaps.stream().mapToDouble(Span::hours).sum()),
                                local(gaps.get(0).start())),
                line("lowest", "%s %s at %s", rounded(lowest.value()), unit, local(lowest.start())),
                line("mean", "%s %s", rounded(Span.mean(spans)), unit),
                line("highest", "%s %s at %s", rounded(highest.value()), unit, local(highest.start())));
    }

    private Object local(Instant time) {
        return time.atZone(zone).toOffsetDateTime();
    }

    private static long distinct(List<RecordedSession> stays, Function<RecordedSession, Object> key) {
        return stays.stream().map(key).distinct().count();
    }

    private static String rounded(double value) {
        return Words.plain(Math.round(value * 1e5) / 1e5);
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation's library is not among our dependencies
    private static String line(String name, String format, Object... values) {
        return String.format(Locale.ROOT, "%-12s", name) + String.format(Locale.ROOT, format, values);
    }
}
