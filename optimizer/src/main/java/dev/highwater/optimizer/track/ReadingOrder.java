package dev.highwater.optimizer.track;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Orders one device's readings by its own clock, without trusting that clock. */
final class ReadingOrder {
    /** A reading older than the last by more than this is not late: the clock has been reset. */
    private static final long RESET_SECONDS = Duration.ofDays(7).toSeconds();

    private static final long AHEAD_SECONDS = 60;

    private ReadingOrder() {}

    static boolean isLate(Instant deviceTime, @Nullable Instant newestSeen) {
        return newestSeen != null
                && deviceTime.isBefore(newestSeen)
                && newestSeen.getEpochSecond() - deviceTime.getEpochSecond() < RESET_SECONDS;
    }

    /** The time to compare later readings with. One stamp from the future must not make them all look late. */
    static Instant toRemember(Instant deviceTime, Instant now) {
        return deviceTime.getEpochSecond() > now.getEpochSecond() + AHEAD_SECONDS ? now : deviceTime;
    }
}
