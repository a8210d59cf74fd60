package dev.highwater.connectors.ocpp;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.PriorityQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Runs a link's tasks on the test's own thread, so that hours take no time and the machine's speed does not matter. */
final class VirtualTime extends ScheduledThreadPoolExecutor {
    private final PriorityQueue<Task> tasks = new PriorityQueue<>();
    private Instant now = Instant.parse("2026-03-02T10:00:00Z");
    private long count;

    private final class Task extends FutureTask<Void> implements ScheduledFuture<Void> {
        final Instant at;
        final long number = count++;
        final Runnable action;

        Task(Runnable action, Instant at) {
            super(action, null);
            this.action = action;
            this.at = at;
        }

        @Override
        public long getDelay(TimeUnit unit) {
            return unit.convert(Duration.between(now, at));
        }

        @Override
        public int compareTo(Delayed other) {
            Task theirs = (Task) other;
            return at.equals(theirs.at) ? Long.compare(number, theirs.number) : at.compareTo(theirs.at);
        }
    }

    VirtualTime() {
        super(0);
    }

    Instant now() {
        return now;
    }

    Clock clock() {
        return ((InstantSource) this::now).withZone(ZoneOffset.UTC);
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable action, long delay, TimeUnit unit) {
        Task task = new Task(action, now.plusNanos(unit.toNanos(Math.max(0, delay))));
        tasks.add(task);
        return task;
    }

    void after(double seconds, Runnable action) {
        tasks.add(new Task(action, now.plusMillis(Math.round(seconds * 1000))));
    }

    void pass(double seconds) {
        Instant end = now.plusMillis(Math.round(seconds * 1000));
        while (!tasks.isEmpty() && !tasks.peek().at.isAfter(end)) {
            Task next = tasks.remove();
            now = next.at;
            if (!next.isCancelled()) {
                next.action.run();
            }
        }
        now = end;
    }
}
