package dev.highwater.optimizer.evidence;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How a car answers its pilot.
 *
 * @param shortShare the part of any pilot that it leaves unused; 0 for a car that takes it all
 * @param trial its last draw under a pilot that it had had time to follow
 * @param guessedAt since when it is thought to have a ceiling, or to take nothing
 * @param checkedAt when a pilot above that ceiling last bore it out
 * @param tapered it took less and less before it stopped, as a full battery does
 */
public record Response(
        double shortShare,
        @Nullable Trial trial,
        @Nullable Instant guessedAt,
        @Nullable Instant checkedAt,
        boolean tapered) {
    public static final Response NONE = new Response(0, null, null, null, false);

    /** A pilot, and the draw that it led to. */
    public record Trial(double pilotAmps, double drawnAmps, Instant at) {}
}
