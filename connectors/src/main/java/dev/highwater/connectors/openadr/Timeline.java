package dev.highwater.connectors.openadr;

import dev.highwater.connectors.bridge.Fingerprint;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** When each of an event's intervals runs. Intervals that repeat are counted on, and made only when asked for. */
final class Timeline {
    /** The most intervals of one event that are looked at in one go. */
    static final int MAX_SLOTS = 20_000;

    private static final Timeline EMPTY = new Timeline(List.of(), 0, Times.BEGINNING);
    private static final Duration WIDEST_RANDOMIZATION = Duration.ofDays(1);

    /** One interval over {@code [start, end)}; {@code fullEnd} is its end had the event's duration not cut it. */
    record Slot(int intervalId, Instant start, Instant end, Instant fullEnd, List<Event.Payload> payloads) {}

    private final List<Slot> round;
    private final long roundMs;
    private final Instant end;

    /** A {@code roundMs} of 0 means that the intervals do not repeat. */
    private Timeline(List<Slot> round, long roundMs, Instant end) {
        this.round = round;
        this.roundMs = roundMs;
        this.end = end;
    }

    /**
     * Lays the event out.
     *
     * @param now what a start of {@code 0001-01-01} means for this event; the same at every poll
     * @param clientName seeds the randomised start, with the event's id
     */
    static Timeline of(Event event, OpenAdrVersion version, Instant now, String clientName) {
        if (event.period().isCancellation()) {
            return EMPTY;
        }
        // An event that only asks for reports may leave its intervals implied by its period.
        boolean implied = event.intervals().isEmpty();
        if (implied && (event.period().start() == null || event.period().duration() == null)) {
            return EMPTY;
        }
        List<Event.Interval> intervals = implied
                ? List.of(new Event.Interval(0, new Event.Period(null, null, null), List.of()))
                : event.intervals();
        List<Slot> round = layOut(event, intervals, version, now, clientName);
        if (round.isEmpty()) {
            return EMPTY;
        }
        Instant first = round.get(0).start();
        Instant last = round.stream().map(Slot::end).reduce(first, Times::later);
        IsoDuration duration = event.duration();
        // PT0S is the schema's default, which a server may fill in.
        Instant end = duration != null && !duration.isZero() ? duration.after(first) : implied ? Times.FOREVER : last;
        return new Timeline(
                round, end.isAfter(last) ? Duration.between(first, last).toMillis() : 0, end);
    }

    private static List<Slot> layOut(
            Event event, List<Event.Interval> intervals, OpenAdrVersion version, Instant now, String clientName) {
        List<Slot> slots = new ArrayList<>();
        Instant next = Times.BEGINNING.equals(event.period().start())
                ? now
                : event.period().start();
        long shiftMs = shiftMs(event.period().randomizeStart(), clientName, event.id(), -1);
        for (int i = 0; i < intervals.size(); i++) {
            Event.Interval interval = intervals.get(i);
            Event.Period own = interval.period();
            Instant start = isAbsolute(own.start()) ? own.start() : next == null && own.start() != null ? now : next;
            if (start == null) {
                throw new IllegalArgumentException("neither the event nor its first interval has a start");
            }
            if (own.randomizeStart() != null && !own.randomizeStart().isZero()) {
                shiftMs = shiftMs(own.randomizeStart(), clientName, event.id(), i);
            }
            IsoDuration length =
                    own.duration() != null ? own.duration() : event.period().duration();
            boolean unbounded = version == OpenAdrVersion.V3_0 || (length == null && event.duration() != null);
            if (length != null && !length.isZero()) {
                next = length.after(start);
            } else if (unbounded && !own.isCancellation()) {
                // In 3.0 a limit or price of no length holds until another replaces it.
                Instant following =
                        i + 1 < intervals.size() ? intervals.get(i + 1).period().start() : null;
                next = following != null && isAbsolute(following) ? following : Times.FOREVER;
            } else {
                next = start;
            }
            if (next.isAfter(start)) {
                Instant end = next.plusMillis(shiftMs);
                slots.add(new Slot(interval.id(), start.plusMillis(shiftMs), end, end, interval.payloads()));
            }
        }
        slots.sort(Comparator.comparing(Slot::start));
        return slots;
    }

    private static boolean isAbsolute(@Nullable Instant start) {
        return start != null && !start.equals(Times.BEGINNING);
    }

    /** Uniform over whole seconds within the bound, earlier or later. */
    private static long shiftMs(@Nullable IsoDuration bound, String clientName, String eventId, int position) {
        if (bound == null) {
            return 0;
        }
        long boundSeconds = Math.min(bound.after(Instant.EPOCH).getEpochSecond(), WIDEST_RANDOMIZATION.toSeconds());
        long draw = Math.floorMod(Fingerprint.of(clientName, eventId, position), 2 * boundSeconds + 1);
        return 1000 * (draw - boundSeconds);
    }

    Instant end() {
        return end;
    }

    /** How many intervals there are before any repeat. */
    int roundSize() {
        return round.size();
    }

    /** How many there are in all. */
    long size() {
        if (round.isEmpty()) {
            return 0;
        }
        long wholeRounds = wholeRoundsBefore(end);
        return wholeRounds * round.size()
                + round.stream()
                        .filter(slot ->
                                slot.start().plusMillis(wholeRounds * roundMs).isBefore(end))
                        .count();
    }

    /** The interval at a position from 0 to {@link #size()}, in order of start. */
    Slot get(long position) {
        Slot slot = round.get((int) (position % round.size()));
        long shiftMs = position / round.size() * roundMs;
        Instant fullEnd = slot.end().plusMillis(shiftMs);
        return new Slot(
                slot.intervalId(),
                slot.start().plusMillis(shiftMs),
                Times.earlier(fullEnd, end),
                fullEnd,
                slot.payloads());
    }

    /** A position before which every interval has ended by that time; at most one round too early. */
    long positionNear(Instant time) {
        return wholeRoundsBefore(time) * round.size();
    }

    /** The intervals that overlap {@code [from, to)}. */
    List<Slot> between(Instant from, Instant to) {
        List<Slot> slots = new ArrayList<>();
        long size = size();
        for (long position = positionNear(from); position < size; position++) {
            Slot slot = get(position);
            if (!slot.start().isBefore(to)) {
                break;
            }
            if (slot.end().isAfter(from)) {
                slots.add(slot);
            }
            if (slots.size() > MAX_SLOTS) {
                throw new IllegalArgumentException("it has over %d intervals before %s".formatted(MAX_SLOTS, to));
            }
        }
        return slots;
    }

    private long wholeRoundsBefore(Instant time) {
        return roundMs == 0
                ? 0
                : Math.max(0, Duration.between(round.get(0).start(), time).toMillis() / roundMs);
    }
}
