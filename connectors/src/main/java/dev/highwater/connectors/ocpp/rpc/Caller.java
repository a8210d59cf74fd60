package dev.highwater.connectors.ocpp.rpc;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes calls to one charger, one at a time as OCPP requires. */
public final class Caller {
    /** How long a call that charging can do without may hold the line. */
    static final Duration PATIENCE = Duration.ofSeconds(3);

    /** The same while a car waits for its limit. */
    static final Duration HURRIED_PATIENCE = Duration.ofMillis(500);

    private static final int MAX_OVERDUE = 8;

    private final Loop loop;
    private final Consumer<String> socket;
    private final Duration timeout;
    private final Runnable onFree;
    private final Map<String, Consumer<Answer>> overdue = new HashMap<>();
    private @Nullable Pending pending;

    private record Pending(String id, boolean optional, long sentNanos, Consumer<Answer> then, Loop.Timer timer) {}

    /** {@code onFree} runs whenever the line has become free for another call. */
    public Caller(Loop loop, Consumer<String> socket, Duration timeout, Runnable onFree) {
        this.loop = loop;
        this.socket = socket;
        this.timeout = timeout;
        this.onFree = onFree;
    }

    public boolean busy() {
        return pending != null;
    }

    /** {@code then} gets exactly one answer, which may be silence. */
    public void call(Request request, Consumer<Answer> then) {
        send(request, false, timeout, then);
    }

    /** Frees the line early if the charger is slow. {@code then} gets the answer however late, and nothing without. */
    public void callOptional(Request request, Consumer<Answer> then) {
        send(request, true, PATIENCE, then);
    }

    /** Shortens the wait for an optional call. */
    public void hurry() {
        Pending call = pending;
        if (call != null && call.optional()) {
            call.timer().cancel();
            Duration left = HURRIED_PATIENCE.minusNanos(System.nanoTime() - call.sentNanos());
            pending = new Pending(call.id(), true, call.sentNanos(), call.then(), loop.after(left, this::giveUp));
        }
    }

    public void received(Frame.Result result) {
        answered(result.id(), Answer.of(result));
    }

    public void received(Frame.Failure failure) {
        answered(failure.id(), Answer.of(failure));
    }

    /** The link is gone: a call under way ends in silence. */
    public void hangUp() {
        giveUp();
        overdue.clear();
    }

    private void send(Request request, boolean optional, Duration wait, Consumer<Answer> then) {
        if (pending != null) {
            throw new IllegalStateException(request.action() + " was sent while another call was unanswered");
        }
        String id = UUID.randomUUID().toString();
        pending = new Pending(id, optional, System.nanoTime(), then, loop.after(wait, this::giveUp));
        socket.accept(new Frame.Call(id, request.action(), request.payload()).text());
    }

    private void answered(String id, Answer answer) {
        Pending call = pending;
        if (call != null && call.id().equals(id)) {
            call.timer().cancel();
            pending = null;
            call.then().accept(answer);
            onFree.run();
            return;
        }
        Consumer<Answer> late = overdue.remove(id);
        if (late != null) {
            late.accept(answer);
            onFree.run();
        }
    }

    private void giveUp() {
        Pending call = pending;
        if (call == null) {
            return;
        }
        call.timer().cancel();
        pending = null;
        if (!call.optional()) {
            call.then().accept(Answer.silence());
        } else if (overdue.size() < MAX_OVERDUE) {
            overdue.put(call.id(), call.then());
        }
        onFree.run();
    }
}
