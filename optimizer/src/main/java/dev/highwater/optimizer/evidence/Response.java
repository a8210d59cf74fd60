package dev.highwater.optimizer.evidence;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How a car answers its pilot.
 *
 * @param shortShare the part of any pilot that it leaves unused; 0 for a car that takes it all
 * @param followedAmps the highest pilot of which it has taken all
 * @param trial its last draw under a pilot that it had had time to follow
 * @param guessedAt since when it is thought to have a ceiling, or to take nothing
 * @param checkedAt when a pilot above that ceiling last bore it out
 * @param tapered its draw has sunk by itself, and for a car that has stopped, to a trickle: as a full battery's does
 */
public record Response(
        double shortShare,
        double followedAmps,
        @Nullable Trial trial,
        @Nullable Instant guessedAt,
        @Nullable Instant checkedAt,
        boolean tapered) {
    public static final Response NONE = new Response(0, 0, null, null, null, false);

    /** A pilot, and the draw that it led to. */
    public record Trial(double pilotAmps, double drawnAmps, Instant at) {}

    /** What is known of the car, with a new guess or none in place of the old. */
    public Response guessing(@Nullable Instant since, boolean afterTaper) {
        return new Response(shortShare, followedAmps, null, since, null, afterTaper);
    }
}
