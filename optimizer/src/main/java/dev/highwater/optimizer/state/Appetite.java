package dev.highwater.optimizer.state;

import org.jspecify.annotations.Nullable;

/**
 * What a car's draw has shown about it.
 *
 * @param acceptsAmps what it takes when offered more; null while it takes all that it is offered
 * @param peakAmps the most that it has drawn
 * @param minAmps a minimum above the charger's that it turned out to need; 0 if none
 */
public record Appetite(Hunger hunger, @Nullable Double acceptsAmps, double peakAmps, double minAmps) {
    public static final Appetite UNKNOWN = new Appetite(Hunger.HUNGRY, null, 0, 0);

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

    public Appetite withHunger(Hunger other) {
        return new Appetite(other, null, peakAmps, minAmps);
    }
}
