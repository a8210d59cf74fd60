package dev.highwater.simulator.ocpp;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;

/** The gateway's calls that a charger has yet to answer, in order. Each takes effect halfway to its answer. */
final class Commands {
    private record Command(Instant dueAt, Runnable action) {}

    private final Deque<Command> waiting = new ArrayDeque<>();
    private final Deque<Runnable> answers = new ArrayDeque<>();

    /** {@code obey} carries the call out, and returns what sends its answer. */
    void add(Instant now, Duration delay, Supplier<Runnable> obey) {
        waiting.add(new Command(now.plus(delay.dividedBy(2)), () -> answers.add(obey.get())));
        waiting.add(new Command(now.plus(delay), () -> answers.remove().run()));
        runDue(now);
    }

    void runDue(Instant now) {
        while (!waiting.isEmpty() && !waiting.getFirst().dueAt().isAfter(now)) {
            waiting.removeFirst().action().run();
        }
    }
}
