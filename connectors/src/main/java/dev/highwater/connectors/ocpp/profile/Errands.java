package dev.highwater.connectors.ocpp.profile;

import dev.highwater.connectors.ocpp.rpc.Answer;
import dev.highwater.connectors.ocpp.rpc.Caller;
import dev.highwater.connectors.ocpp.rpc.Countdown;
import dev.highwater.connectors.ocpp.rpc.Request;
import dev.highwater.connectors.ocpp.rpc.Timers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The calls around a charger's profiles. One is done only when it has been answered, however late. After silence or a
 * vague error it is made again a few times, so a charger that ignores them all is still controlled.
 */
final class Errands {
    private static final List<Duration> RETRY_AFTER = List.of(Duration.ofSeconds(5), Duration.ofSeconds(30));
    private static final int MOST_BUSY_RETRIES = 24;

    private final Caller caller;
    private final Timers timers;
    private final List<Errand> open = new ArrayList<>();

    /** When an errand gets the line. */
    enum Turn {
        BEFORE_PROFILES,
        WHEN_IDLE
    }

    /** One call, until it has been answered. */
    final class Errand {
        private final Turn turn;
        private final Supplier<@Nullable Request> request;
        private final Consumer<Answer> then;
        private final Countdown retry = new Countdown(timers);
        private int retries;
        private int busyRetries;
        private boolean ready = true;
        private boolean over;

        private Errand(Turn turn, Supplier<@Nullable Request> request, Consumer<Answer> then) {
            this.turn = turn;
            this.request = request;
            this.then = then;
        }

        /** It is still to be made, or may yet be answered. */
        boolean pending() {
            return open.contains(this);
        }

        boolean unsent() {
            return ready && !over;
        }

        /** For a call that has something else to fall back on. */
        void tryOnlyOnce() {
            retries = RETRY_AFTER.size();
        }

        private boolean run() {
            ready = false;
            Request call = request.get();
            if (call == null) {
                drop();
            } else {
                caller.callOptional(call, this::answered);
            }
            return call != null;
        }

        private void answered(Answer answer) {
            if (over) {
                return;
            }
            if (answer.conclusive()) {
                drop();
                then.accept(answer);
            } else if (answer.errorCode() != null && caller.owesAnswer() && busyRetries++ < MOST_BUSY_RETRIES) {
                // It was turned away unread, which is no try.
                retry.start(RETRY_AFTER.get(0), () -> ready = true);
            } else if (retries < RETRY_AFTER.size()) {
                retry.start(RETRY_AFTER.get(retries++), () -> ready = true);
            } else if (open.remove(this)) {
                then.accept(answer);
            }
        }

        private void drop() {
            over = true;
            retry.cancel();
            open.remove(this);
        }
    }

    Errands(Caller caller, Timers timers) {
        this.caller = caller;
        this.timers = timers;
    }

    /**
     * @param request asked for at each try; null when the call is no longer needed
     * @param then gets the answer. Once the tries are spent it gets the last failure, and still an answer that comes later
     */
    Errand add(Turn turn, Supplier<@Nullable Request> request, Consumer<Answer> then) {
        Errand errand = new Errand(turn, request, then);
        open.add(errand);
        return errand;
    }

    /** Makes the next call of this turn; false when there is none. */
    boolean run(Turn turn) {
        for (Errand errand : List.copyOf(open)) {
            if (errand.ready && errand.turn == turn && errand.run()) {
                return true;
            }
        }
        return false;
    }

    void dropAll() {
        List.copyOf(open).forEach(Errand::drop);
    }
}
