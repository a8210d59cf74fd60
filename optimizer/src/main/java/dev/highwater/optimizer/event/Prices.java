package dev.highwater.optimizer.event;

import dev.highwater.optimizer.check.Require;
import java.time.Instant;
import java.util.List;

/** Day-ahead or real-time prices. They replace earlier ones where spans overlap. */
public record Prices(List<Interval> intervals) implements SiteEvent {
    public static final int MAX_INTERVALS = 10_000;

    /** The price over {@code [start, end)}. */
    public record Interval(Instant start, Instant end, double pricePerKwh) {
        public Interval {
            Require.span("a price interval", start, end);
            Require.between("pricePerKwh", pricePerKwh, -1e6, 1e6);
        }
    }

    public Prices {
        intervals = List.copyOf(intervals);
        Require.between("the number of price intervals", intervals.size(), 0, MAX_INTERVALS);
    }
}
