package dev.highwater.connectors.ocpp.meter;

import dev.highwater.avro.ChargerConfig;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The signs that a current is the battery's and not the supply's. OCPP has no flag for it, and an AC car on fewer phases
 * or with a poor power factor must not be taken for one: its amps are what load the circuit.
 *
 * @param unphased the current names no line
 * @param stateOfCharge the reading has one, which few AC chargers know
 */
public record DirectCurrent(
        double amps,
        boolean unphased,
        @Nullable Double volts,
        @Nullable Double kw,
        boolean stateOfCharge) {
    private static final double MOST_AC_AMPS = 80;

    /** No AC connector is rated this high. */
    public static boolean byRating(ChargerConfig charger) {
        return charger.getPhases() > 1 && charger.getMaxAmps() > MOST_AC_AMPS;
    }

    static boolean aboveSupply(double volts, ChargerConfig charger) {
        return volts > 1.25 * charger.getVolts();
    }

    boolean shownBy(ChargerConfig charger) {
        if (byRating(charger)) {
            return true;
        }
        if (kw == null || amps < 1) {
            return volts != null
                    && aboveSupply(volts, charger)
                    && (stateOfCharge || !near(volts, Math.sqrt(3) * charger.getVolts()));
        }
        double wattsPerAmp = kw * 1000 / amps;
        if (volts != null && aboveSupply(volts, charger) && near(wattsPerAmp, volts)) {
            return true;
        }
        // On AC, one current carries the power at the supply's voltage on a whole number of phases.
        boolean fitsSupply = IntStream.rangeClosed(1, charger.getPhases())
                .anyMatch(phases -> near(wattsPerAmp, phases * charger.getVolts()));
        return (unphased || stateOfCharge) && aboveSupply(wattsPerAmp, charger) && !fitsSupply;
    }

    private static boolean near(double value, double other) {
        return Math.abs(value / other - 1) <= 0.1;
    }
}
