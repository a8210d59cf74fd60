package dev.highwater.simulator.field;

import java.time.Instant;

/** A site's voltage, as a share of what its site file says. */
public interface Mains {
    Mains NOMINAL = steady(1);

    double shareAt(Instant time);

    /** The end of time if it never changes. */
    Instant nextChange(Instant after);

    static Mains steady(double share) {
        return new Mains() {
            @Override
            public double shareAt(Instant time) {
                return share;
            }

            @Override
            public Instant nextChange(Instant after) {
                return Instant.MAX;
            }
        };
    }
}
