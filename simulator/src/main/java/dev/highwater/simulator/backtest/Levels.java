package dev.highwater.simulator.backtest;

import dev.highwater.inputs.data.Span;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A recorded series read at any moment. In a gap the last value holds, and before the first one, that one. */
final class Levels {
    private final List<Span> spans;
    private final NavigableMap<Instant, Double> byStart = new TreeMap<>();
    private final double otherwise;

    /** {@code otherwise} is the level when there are no spans at all. */
    Levels(List<Span> spans, double otherwise) {
        this.spans = spans;
        spans.forEach(span -> byStart.put(span.start(), span.value()));
        this.otherwise = spans.isEmpty() ? otherwise : spans.get(0).value();
    }

    double at(Instant time) {
        Map.Entry<Instant, Double> last = byStart.floorEntry(time);
        return last == null ? otherwise : last.getValue();
    }

    /** Spans that cover {@code [from, to)} without a gap. */
    List<Span> filled(Instant from, Instant to) {
        List<Span> filled = new ArrayList<>();
        Instant start = from;
        for (Instant edge : byStart.subMap(from, false, to, false).keySet()) {
            filled.add(new Span(start, edge, at(start)));
            start = edge;
        }
        filled.add(new Span(start, to, at(start)));
        return filled;
    }

    /** What was recorded within {@code [from, to)}, cut to it. */
    List<Span> recorded(Instant from, Instant to) {
        return spans.stream()
                .filter(span -> span.end().isAfter(from) && span.start().isBefore(to))
                .map(span -> new Span(
                        span.start().isBefore(from) ? from : span.start(),
                        span.end().isAfter(to) ? to : span.end(),
                        span.value()))
                .toList();
    }
}
