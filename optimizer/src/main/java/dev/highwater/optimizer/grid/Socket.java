package dev.highwater.optimizer.grid;

import dev.highwater.optimizer.site.Charger;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A charger with the rows of {@link Wiring} that its current flows through. */
public final class Socket {
    private final Charger charger;
    private final boolean listed;
    final int[] rows;

    Socket(Charger charger, boolean listed, int[] rows) {
        this.charger = charger;
        this.listed = listed;
        this.rows = rows;
    }

    public Charger charger() {
        return charger;
    }

    /** True when the site file names the charger. */
    public boolean listed() {
        return listed;
    }

    public IntStream rows() {
        return Arrays.stream(rows);
    }

    /** The highest pilot that can be signalled and is no more than this: 0, or whole amps within the range. */
    public double legalAmps(double amps, boolean idealCars) {
        double capped = Math.min(amps, charger.maxAmps());
        if (idealCars) {
            return capped > 1e-3 ? capped : 0;
        }
        double whole = Math.floor(capped + 1e-9);
        return whole >= charger.minAmps() ? whole : 0;
    }
}
