package dev.highwater.inputs.data;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Works out how long each reading of a series lasts, and so tells a gap from a change of step. */
final class Spans {
    private static final int STEPS_THAT_MAKE_A_HABIT = 4;
    private static final double JITTER = 1.5;
    private static final long MINUTE_MS = 60_000;
    private static final long LONGEST_HOLD_MS = Duration.ofHours(25).toMillis();

    private Spans() {}

    /**
     * The spans of the readings that have a value.
     *
     * @param levels in a file with no regular step, a value holds until the next: true of power, not of energy
     */
    static List<Span> of(List<Reading> readings, boolean stampsAtEnd, boolean levels, Findings findings) {
        boolean ranges = readings.stream().anyMatch(reading -> reading.end() != null);
        boolean backwards = stampsAtEnd && !ranges;
        if (!ranges) {
            if (readings.size() == 1) {
                throw findings.error("one row does not tell how long a value lasts; add a row or an 'end' column");
            }
            findings.note(
                    backwards
                            ? "each time is read as the end of its interval; --stamps start changes that"
                            : "each time is read as the start of its interval; --stamps end changes that");
        }
        // Times that end their intervals are the same problem with time running backwards.
        List<Reading> ordered = new ArrayList<>(readings);
        if (backwards) {
            Collections.reverse(ordered);
        }
        long[] gapsMs = IntStream.range(1, ordered.size())
                .mapToLong(i -> Duration.between(
                                ordered.get(i - 1).time(), ordered.get(i).time())
                        .abs()
                        .toMillis())
                .toArray();
        long[] lengthsMs = lengths(gapsMs, levels);
        List<Span> spans = new ArrayList<>();
        for (int i = 0; i < ordered.size(); i++) {
            Reading reading = ordered.get(i);
            Instant time = reading.time();
            Instant end = reading.end();
            long lengthMs = end == null
                    ? lengthsMs[i]
                    : stated(
                            Duration.between(time, end).toMillis(),
                            i < gapsMs.length ? gapsMs[i] : Long.MAX_VALUE,
                            lengthsMs[i]);
            if (reading.hasValue()) {
                spans.add(
                        backwards
                                ? new Span(time.minusMillis(lengthMs), time, reading.value())
                                : new Span(time, time.plusMillis(lengthMs), reading.value()));
            }
        }
        if (backwards) {
            Collections.reverse(spans);
        }
        return spans;
    }

    /** Utilities write a quarter hour as 00:00 to 00:14, or to 00:14:59. */
    private static long stated(long lengthMs, long toNextMs, long stepMs) {
        long shortByMs = stepMs - lengthMs;
        return Math.min(
                toNextMs, shortByMs > 0 && shortByMs <= MINUTE_MS && shortByMs * 4 < stepMs ? stepMs : lengthMs);
    }

    private static long[] lengths(long[] gapsMs, boolean levels) {
        long[] lengths = new long[gapsMs.length + 1];
        if (gapsMs.length == 0) {
            return lengths;
        }
        long median = Arrays.stream(gapsMs).sorted().toArray()[(gapsMs.length - 1) / 2];
        boolean regular = Arrays.stream(gapsMs)
                                .filter(gap -> Math.abs(gap - median) * 10 <= median)
                                .count()
                        * 2
                > gapsMs.length;
        long step = median;
        for (int i = 0; i < gapsMs.length; i++) {
            long gap = gapsMs[i];
            if (startsHabit(gapsMs, i)) {
                step = gap;
            }
            boolean holds = levels && !regular && gap <= LONGEST_HOLD_MS;
            lengths[i] = gap <= step * JITTER || holds ? gap : step;
        }
        lengths[gapsMs.length] = step;
        return lengths;
    }

    private static boolean startsHabit(long[] gapsMs, int from) {
        int to = from + STEPS_THAT_MAKE_A_HABIT;
        return to <= gapsMs.length && Arrays.stream(gapsMs, from, to).allMatch(gap -> gap == gapsMs[from]);
    }
}
