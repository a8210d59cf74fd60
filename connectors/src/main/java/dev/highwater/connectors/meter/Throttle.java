package dev.highwater.connectors.meter;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Lets something happen once in a while, so that a meter sending rubbish every second does not fill the log. */
public final class Throttle {
    private final Duration pause;
    private @Nullable Instant last;

    /** For a complaint. */
    public Throttle() {
        this(Duration.ofMinutes(10));
    }

    public Throttle(Duration pause) {
        this.pause = pause;
    }

    /** True the first time, after each pause, and when the clock was set back. */
    public synchronized boolean allows(Instant now) {
        if (last != null && Duration.between(last, now).abs().compareTo(pause) < 0) {
            return false;
        }
        last = now;
        return true;
    }
}
