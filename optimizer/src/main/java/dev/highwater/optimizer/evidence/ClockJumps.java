package dev.highwater.optimizer.evidence;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the site's own clock has done.
 *
 * @param setBackAt when it was last set back
 * @param leap its last long jump ahead, which may have been downtime or a mistake
 */
public record ClockJumps(
        @Nullable Instant setBackAt, @Nullable Leap leap) {
    public static final ClockJumps NONE = new ClockJumps(null, null);

    private static final Duration LEAP_DOUBTED = Duration.ofDays(1);

    /** The clock went from one moment to another with nothing between. */
    public record Leap(Instant from, Instant to) {}

    /** The time by which to judge what is old enough to forget: a leap counts only once it has stood for a day. */
    public Instant sureTime(Instant now) {
        return leap != null && now.isBefore(leap.to().plus(LEAP_DOUBTED)) ? leap.from() : now;
    }
}
