package dev.highwater.optimizer.track;

import dev.highwater.optimizer.state.ConnectorState;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Orders one device's readings by its own clock, without trusting that clock. */
final class ReadingOrder {
    /** A reading older than the last by more than this is not late: the clock has been reset. */
    private static final long RESET_SECONDS = Duration.ofDays(7).toSeconds();

    private static final long AHEAD_SECONDS = 60;

    private static final long JITTER_SECONDS = 15;
    private static final Duration STEADY = Duration.ofSeconds(30);

    private ReadingOrder() {}

    static boolean isLate(Instant deviceTime, @Nullable Instant newestSeen) {
        return newestSeen != null
                && deviceTime.isBefore(newestSeen)
                && newestSeen.getEpochSecond() - deviceTime.getEpochSecond() < RESET_SECONDS;
    }

    static ConnectorState.Lag lagAfter(ConnectorState.@Nullable Lag before, Instant deviceTime, Instant now) {
        long behindSeconds = now.getEpochSecond() - deviceTime.getEpochSecond();
        // A clock that runs, however unevenly its readings arrive, loses far less than the time that passes.
        return before != null
                        && Math.abs(behindSeconds - before.behindSeconds())
                                <= Math.max(
                                        JITTER_SECONDS,
                                        (now.getEpochSecond() - before.since().getEpochSecond()) / 2)
                ? before
                : new ConnectorState.Lag(now, behindSeconds);
    }

    /** Duplicates and backlogs are behind by any amount. Only a clock that was set back keeps its distance. */
    static boolean showsClockSetBack(ConnectorState.Lag lag, Instant now) {
        return !now.isBefore(lag.since().plus(STEADY));
    }

    /** The time to compare later readings with. One stamp from the future must not make them all look late. */
    static Instant toRemember(Instant deviceTime, Instant now) {
        return deviceTime.getEpochSecond() > now.getEpochSecond() + AHEAD_SECONDS ? now : deviceTime;
    }
}
