package dev.highwater.connectors.openadr;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An event of either version, as far as Highwater uses it.
 *
 * @param priority lower wins; {@link Long#MAX_VALUE} when the event has none
 * @param changedAt when the server last changed it, if it says so in a readable form
 * @param targets empty for all; a 3.0 target is here both as {@code value} and as {@code TYPE:value}
 * @param units by payload type
 * @param duration repeats or cuts the list of intervals
 */
record Event(
        String id,
        String programId,
        @Nullable String name,
        long priority,
        @Nullable Instant changedAt,
        Set<String> targets,
        Map<String, Units> units,
        Period period,
        @Nullable IsoDuration duration,
        List<Interval> intervals,
        List<ReportRequest> reportRequests) {

    /** An intervalPeriod; a field that is null comes from the event or from the interval before. */
    record Period(
            @Nullable Instant start,
            @Nullable IsoDuration duration,
            @Nullable IsoDuration randomizeStart) {

        boolean isCancellation() {
            return Times.BEGINNING.equals(start) && duration != null && duration.isZero();
        }
    }

    record Interval(int id, Period period, List<Payload> payloads) {}

    /** Several numbers divide the interval evenly. The text is whatever values are not numbers, as in an alert. */
    record Payload(String type, List<Double> numbers, String text) {}

    record Units(@Nullable String unit, @Nullable String currency) {
        static final Units UNSTATED = new Units(null, null);
    }

    String title() {
        return name == null ? id : "%s (%s)".formatted(id, name);
    }
}
