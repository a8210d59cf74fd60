package dev.highwater.optimizer.grid;

import dev.highwater.optimizer.event.Prices;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Keeps day-ahead and real-time prices as one timeline. */
public final class PublishedPrices {
    private PublishedPrices() {}

    /** The known prices overwritten by newer ones, less those that ended before {@code keepFrom}. */
    public static List<Prices.Interval> merged(List<Prices.Interval> known, Prices newer, Instant keepFrom) {
        NavigableMap<Instant, Prices.Interval> timeline = new TreeMap<>();
        known.forEach(interval -> timeline.put(interval.start(), interval));
        newer.withdrawn().forEach(span -> clear(timeline, span.start(), span.end()));
        for (Prices.Interval interval : newer.intervals()) {
            if (interval.end().isAfter(interval.start())) {
                clear(timeline, interval.start(), interval.end());
                timeline.put(interval.start(), interval);
            }
        }
        return timeline.values().stream()
                .filter(interval -> interval.end().isAfter(keepFrom))
                .limit(Prices.MAX_INTERVALS)
                .toList();
    }

    /** The price at a moment; null where none has been published. */
    public static @Nullable Double at(List<Prices.Interval> timeline, Instant time) {
        int low = 0;
        int high = timeline.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (timeline.get(middle).end().isAfter(time)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low < timeline.size() && !timeline.get(low).start().isAfter(time)
                ? timeline.get(low).pricePerKwh()
                : null;
    }

    private static void clear(NavigableMap<Instant, Prices.Interval> timeline, Instant start, Instant end) {
        splitAt(timeline, start);
        splitAt(timeline, end);
        timeline.subMap(start, end).clear();
    }

    private static void splitAt(NavigableMap<Instant, Prices.Interval> timeline, Instant time) {
        Map.Entry<Instant, Prices.Interval> before = timeline.lowerEntry(time);
        if (before != null && before.getValue().end().isAfter(time)) {
            Prices.Interval whole = before.getValue();
            timeline.put(whole.start(), new Prices.Interval(whole.start(), time, whole.pricePerKwh()));
            timeline.put(time, new Prices.Interval(time, whole.end(), whole.pricePerKwh()));
        }
    }
}
