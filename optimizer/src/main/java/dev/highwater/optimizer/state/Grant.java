package dev.highwater.optimizer.state;

import dev.highwater.optimizer.output.Setpoint;
import java.time.Duration;
import java.time.Instant;

/** A setpoint that has been issued, and what has been heard of it since. */
public record Grant(Setpoint setpoint, Status status, Instant statusAt) {
    /** Chargers' clocks may be this far off, either way. */
    public static final Duration CLOCK_MARGIN = Duration.ofSeconds(30);

    /** Only a rejected setpoint is sure not to be in force. */
    public enum Status {
        PENDING,
        ACCEPTED,
        REJECTED,
        NO_ANSWER
    }

    /** The moment from which the fallback must be counted on: early when it is a rise, late when it is a fall. */
    public long switchMillis() {
        long margin = CLOCK_MARGIN.toMillis();
        return setpoint.expiresAt().toEpochMilli()
                + (setpoint.limitAmps() > setpoint.fallbackAmps() ? margin : -margin);
    }

    /** The most that it may let the connector offer at a moment. */
    public double mayOfferAmps(long epochMillis) {
        if (status == Status.REJECTED) {
            return 0;
        }
        return epochMillis < switchMillis() ? setpoint.limitAmps() : setpoint.fallbackAmps();
    }

    boolean expiredBy(Instant now) {
        return now.isAfter(setpoint.expiresAt().plus(CLOCK_MARGIN));
    }
}
