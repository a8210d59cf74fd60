package dev.highwater.simulator.field;

import java.time.Duration;
import java.util.SplittableRandom;

/** Chance by name: the same names always give the same number, whatever else was asked before. */
record Dice(long seed) {
    Dice of(long number) {
        return new Dice(new SplittableRandom(new SplittableRandom(seed).nextLong() + number).nextLong());
    }

    Dice of(String name) {
        Dice dice = this;
        for (int i = 0; i < name.length(); i++) {
            dice = dice.of(name.charAt(i));
        }
        return dice;
    }

    /** From 0 to just under 1. */
    double share() {
        return new SplittableRandom(seed).nextDouble();
    }

    boolean comesUp(double chance) {
        return of(0).share() < chance;
    }

    double within(Rates.Range range) {
        return range.least() + share() * (range.most() - range.least());
    }

    /** Even on a logarithmic scale, so small values are common and large ones happen. */
    double skewedWithin(Rates.Range range) {
        return range.least() * StrictMath.pow(range.most() / range.least(), share());
    }

    Duration seconds(Rates.Range range) {
        return Duration.ofSeconds(Math.round(skewedWithin(range)));
    }
}
