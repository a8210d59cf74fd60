package dev.highwater.simulator.field;

import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Meter;
import dev.highwater.optimizer.site.Site;
import java.util.List;

/** True power, and the current that it puts on each of the site's lines. Currents add as if they were in phase. */
public record Load(double kw, double l1Amps, double l2Amps, double l3Amps) {
    public static final int LINES = 3;
    public static final Load NONE = new Load(0, 0, 0, 0);

    /** A car that draws {@code amps} on the first {@code phases} terminals. Unknown wiring is L1, L2, L3, the worst case. */
    public static Load ofCar(Charger charger, int phases, double amps, double kw) {
        List<Integer> wired =
                charger.lines().isEmpty() ? List.of(1, 2, 3).subList(0, charger.phases()) : charger.lines();
        // One phase between two lines loads both.
        List<Integer> used = charger.phases() == 1 ? wired : wired.subList(0, phases);
        return new Load(kw, used.contains(1) ? amps : 0, used.contains(2) ? amps : 0, used.contains(3) ? amps : 0);
    }

    /** A building takes the same power at any voltage, evenly from the lines that its meter has. */
    public static Load ofBuilding(Site site, double kw, double voltageShare) {
        Meter meter = site.meter();
        double volts = meter == null ? site.chargerDefaults().volts() : meter.volts();
        int phases = meter == null ? site.chargerDefaults().phases() : meter.phases();
        double amps = kw * 1000 / (volts * voltageShare * phases);
        return new Load(kw, amps, phases > 1 ? amps : 0, phases > 2 ? amps : 0);
    }

    public Load plus(Load other) {
        return new Load(kw + other.kw, l1Amps + other.l1Amps, l2Amps + other.l2Amps, l3Amps + other.l3Amps);
    }

    public Load negated() {
        return new Load(-kw, -l1Amps, -l2Amps, -l3Amps);
    }

    /** Lines are counted from 1. */
    public double amps(int line) {
        return line == 1 ? l1Amps : line == 2 ? l2Amps : l3Amps;
    }
}
