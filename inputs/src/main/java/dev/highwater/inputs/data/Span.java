package dev.highwater.inputs.data;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** A value that holds over {@code [start, end)}. The spans of one file never overlap; its gaps stay gaps. */
public record Span(Instant start, Instant end, double value) {
    /** The mean of the values, weighted by how long each holds. */
    public static double mean(List<Span> spans) {
        return spans.stream().mapToDouble(span -> span.value() * span.hours()).sum()
                / spans.stream().mapToDouble(Span::hours).sum();
    }

    public double hours() {
        return Duration.between(start, end).toMillis() / 3_600_000.0;
    }
}
