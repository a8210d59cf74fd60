package dev.highwater.connectors.meter;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Gives currents a direction. Most meters report only their size, so a line that exports would pass for a loaded one,
 * and those with a sign disagree on its meaning. A current therefore counts as load, except for what the power proves
 * to be export.
 */
final class LineCurrents {
    /** Mains may run a tenth above its nominal voltage, where a kW proves fewest amps. */
    private static final double HIGHEST_VOLTAGE = 1.1;

    private LineCurrents() {}

    /** The load on each line in A, given the power on each as far as it is known. */
    static List<Double> directed(MeteredSite site, List<Double> measured, List<Double> lineKw, double totalKw) {
        List<Double> sizes = measured.stream().map(Math::abs).toList();
        double ampsPerKw = 1000 / (site.volts() * HIGHEST_VOLTAGE);
        return IntStream.range(0, sizes.size())
                .mapToObj(line -> {
                    double amps = sizes.get(line);
                    if (line < lineKw.size()) {
                        return load(amps, -lineKw.get(line) * ampsPerKw);
                    }
                    // What the other lines cannot be carrying of the site's export is on this one.
                    double others = Sample.sum(sizes) - amps;
                    return sizes.size() < site.phases() ? amps : load(amps, -totalKw * ampsPerKw - others);
                })
                .toList();
    }

    /** The rest of the current may be reactive. A car's draw does not cancel that, so it stays as load. */
    private static double load(double amps, double provenExportAmps) {
        double export = Math.min(amps, provenExportAmps);
        return export > 0 ? Math.sqrt(amps * amps - export * export) - export : amps;
    }
}
