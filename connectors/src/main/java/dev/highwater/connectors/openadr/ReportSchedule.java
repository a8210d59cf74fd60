package dev.highwater.connectors.openadr;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** Which intervals each report of a request covers, and when it falls due (User Guide 7.5). */
final class ReportSchedule {
    static final int MAX_INTERVALS = 3000;

    /** A report on the intervals from position {@code first} to {@code last}, due when the last one ends. */
    record Due(long first, long last, Instant time) {
        List<Timeline.Slot> slots(Timeline timeline) {
            return LongStream.rangeClosed(first, last).mapToObj(timeline::get).toList();
        }
    }

    private ReportSchedule() {}

    /** The reports that fall due in {@code (after, until]}, earliest first. */
    static List<Due> between(ReportRequest request, Timeline timeline, Instant after, Instant until) {
        long size = timeline.size();
        boolean series = request.repeat() != 1 && (request.frequency() > 0 || request.numIntervals() > 0);
        long covered = covered(request, timeline, series);
        long step = request.frequency() > 0 ? request.frequency() : covered;
        if (size == 0) {
            return List.of();
        }
        if (Math.min(covered, size) > MAX_INTERVALS) {
            throw new IllegalArgumentException("a report may cover at most %d intervals".formatted(MAX_INTERVALS));
        }
        long firstLast;
        if (request.startInterval() < 0) {
            firstLast = Math.min(size, series ? step : timeline.roundSize()) - 1;
        } else if (request.startInterval() + 1L >= covered) {
            firstLast = request.startInterval();
        } else {
            // Too few intervals precede the one named, so it is where the report begins.
            firstLast = request.startInterval() + covered - 1;
        }
        long count = request.repeat() < 0 ? Long.MAX_VALUE : request.repeat();
        long skipped = Math.max(0, (Math.min(size, timeline.positionNear(after)) - firstLast) / step - 1);

        List<Due> due = new ArrayList<>();
        for (long i = skipped; i < count && due.size() < Timeline.MAX_SLOTS; i++) {
            long first = Math.max(0, firstLast + i * step - covered + 1);
            long last = Math.min(size - 1, firstLast + i * step);
            Instant time = timeline.get(last).end();
            if (first > last || time.isAfter(until)) {
                break;
            }
            if (time.isAfter(after)) {
                due.add(new Due(first, last, time));
            }
            if (last == size - 1) {
                break;
            }
        }
        return due;
    }

    private static long covered(ReportRequest request, Timeline timeline, boolean series) {
        if (request.numIntervals() > 0) {
            return request.numIntervals();
        }
        if (series) {
            return request.frequency();
        }
        return request.startInterval() >= 0 ? request.startInterval() + 1L : timeline.roundSize();
    }
}
