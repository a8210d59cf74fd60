package dev.highwater.optimizer.event;

import dev.highwater.optimizer.check.Require;
import java.time.Instant;
import java.util.List;

/**
 * Day-ahead or real-time prices. They replace earlier ones where spans overlap.
 *
 * @param withdrawn spans handed back to the tariff, before {@code intervals} apply
 */
public record Prices(List<Interval> intervals, List<Span> withdrawn) implements SiteEvent {
    public static final int MAX_INTERVALS = 10_000;

    /** The price over {@code [start, end)}. */
    public record Interval(Instant start, Instant end, double pricePerKwh) {
        public Interval {
            Require.span("a price interval", start, end);
            Require.between("pricePerKwh", pricePerKwh, -1e6, 1e6);
        }
    }

    /** The time {@code [start, end)}. */
    public record Span(Instant start, Instant end) {
        public Span {
            Require.span("a withdrawn span", start, end);
        }
    }

    public Prices {
        intervals = List.copyOf(intervals);
        withdrawn = List.copyOf(withdrawn);
        Require.between("the number of price intervals", intervals.size() + withdrawn.size(), 0, MAX_INTERVALS);
    }

    public static Prices of(List<Interval> intervals) {
        return new Prices(intervals, List.of());
    }
}
