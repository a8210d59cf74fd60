package dev.highwater.connectors.ocpp.rpc;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One wait at a time: starting another drops the one before. */
public final class Countdown {
    private final Timers timers;
    private Loop.@Nullable Timer timer;
    private Duration length = Duration.ZERO;

    public Countdown(Timers timers) {
        this.timers = timers;
    }

    public boolean running() {
        return timer != null;
    }

    public void start(Duration wait, Runnable then) {
        cancel();
        length = wait;
        timer = timers.after(wait, () -> {
            timer = null;
            then.run();
        });
    }

    /** Starts it unless a wait as short as this is already under way. */
    public void startOrShorten(Duration wait, Runnable then) {
        if (!running() || wait.compareTo(length) < 0) {
            start(wait, then);
        }
    }

    public void cancel() {
        if (timer != null) {
            timer.cancel();
            timer = null;
        }
    }
}
