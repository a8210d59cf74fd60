package dev.highwater.simulator.replay;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.PriorityQueue;

/** A simulated clock and what is to happen on it. Things due at one moment happen in the order of their entry. */
final class Agenda {
    private record Entry(Instant at, long order, Runnable action) {}

    private final PriorityQueue<Entry> entries =
            new PriorityQueue<>(Comparator.comparing(Entry::at).thenComparingLong(Entry::order));
    private long entered;
    private Instant now;

    Agenda(Instant start) {
        now = start;
    }

    Instant now() {
        return now;
    }

    /** What is dated in the past happens now. */
    void at(Instant time, Runnable action) {
        entries.add(new Entry(time.isBefore(now) ? now : time, entered++, action));
    }

    void after(Duration wait, Runnable action) {
        at(now.plus(wait), action);
    }

    /** Moves to the next entry, or to {@code latest} if that is sooner, and does all that is due then. */
    void advance(Instant latest) {
        now = entries.isEmpty() ? latest : earlier(entries.element().at(), latest);
        while (!entries.isEmpty() && !entries.element().at().isAfter(now)) {
            entries.remove().action().run();
        }
    }

    static Instant earlier(Instant one, Instant other) {
        return one.isBefore(other) ? one : other;
    }
}
