package dev.highwater.optimizer.state;

import dev.highwater.optimizer.evidence.Response;
import org.jspecify.annotations.Nullable;

/**
 * What a car's draw has shown about it.
 *
 * @param acceptsAmps what it takes when offered more; null while it takes all that it is offered
 * @param peakAmps the most that it has drawn
 * @param minAmps a minimum above the charger's that it turned out to need; 0 if none
 */
public record Appetite(
        Hunger hunger, @Nullable Double acceptsAmps, double peakAmps, double minAmps, Response response) {
    public static final Appetite UNKNOWN = new Appetite(Hunger.HUNGRY, null, 0, 0);

    public Appetite(Hunger hunger, @Nullable Double acceptsAmps, double peakAmps, double minAmps) {
        this(hunger, acceptsAmps, peakAmps, minAmps, Response.NONE);
    }

    /** {@code FULL}: it stopped drawing by itself. {@code ASLEEP}: it did not start when offered current. */
    public enum Hunger {
        HUNGRY,
        FULL,
        ASLEEP
    }

    public boolean hungry() {
        return hunger == Hunger.HUNGRY;
    }

    /** A battery near full takes less and less. */
    public boolean tapering() {
        return acceptsAmps != null && acceptsAmps < 0.87 * peakAmps;
    }

    /** The amps that it draws for each amp of pilot, up to its ceiling. */
    public double share() {
        return 1 - response.shortShare();
    }

    /** The pilot at which it reaches its ceiling; null while none has shown. */
    public @Nullable Double enoughAmps() {
        return acceptsAmps == null ? null : acceptsAmps / share();
    }

    /** What it draws under a pilot, if it draws at all. */
    public double drawnAmps(double pilotAmps) {
        return Math.min(pilotAmps * share(), acceptsAmps == null ? pilotAmps : acceptsAmps);
    }

    public Appetite withHunger(Hunger other) {
        return new Appetite(other, null, peakAmps, minAmps, response.guessing(null, false));
    }

    public Appetite withResponse(Response other) {
        return new Appetite(hunger, acceptsAmps, peakAmps, minAmps, other);
    }
}
