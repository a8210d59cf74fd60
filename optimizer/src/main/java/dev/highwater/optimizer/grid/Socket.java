package dev.highwater.optimizer.grid;

import dev.highwater.optimizer.site.Charger;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A charger with the rows of {@link Wiring} that its current flows through, and the pilots that it can signal. */
public final class Socket {
    /** A supply that runs high may have risen a little more than its last readings tell. */
    private static final double VOLTS_DRIFT = 1.004;

    private final Charger charger;
    private final boolean listed;
    private final boolean stepless;
    private final double kwPerAmp;
    final int[] rows;

    Socket(Charger charger, boolean listed, boolean stepless, double kwPerAmp, int[] rows) {
        this.charger = charger;
        this.listed = listed;
        this.stepless = stepless;
        this.kwPerAmp = kwPerAmp;
        this.rows = rows;
    }

    public Charger charger() {
        return charger;
    }

    /** True when the site file names the charger. */
    public boolean listed() {
        return listed;
    }

    /** True when it signals any pilot, however small or fine. */
    public boolean stepless() {
        return stepless;
    }

    /** The most that an amp of pilot may draw: a car can take up all the charger's phases at any moment. */
    public double kwPerAmp() {
        return kwPerAmp;
    }

    /** On a supply at this multiple of the nominal voltage. A low one is not counted on, since it may recover. */
    public Socket atVolts(double ratio) {
        return ratio <= 1
                ? this
                : new Socket(charger, listed, stepless, VOLTS_DRIFT * ratio * charger.kwPerAmp(), rows);
    }

    public IntStream rows() {
        return Arrays.stream(rows);
    }

    /** The highest pilot that it can signal and is no more than this. */
    public double legalAmps(double amps) {
        if (stepless) {
            return amps > 1e-3 ? Math.min(amps, charger.maxAmps()) : 0;
        }
        return wholeAmps(amps);
    }

    /** The most that is no more than this and is 0, or whole amps within the charger's range. */
    public double wholeAmps(double amps) {
        double whole = Math.floor(Math.min(amps, charger.maxAmps()) + 1e-9);
        return whole >= charger.minAmps() ? whole : 0;
    }
}
