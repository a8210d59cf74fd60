package dev.highwater.optimizer.grid;

import dev.highwater.optimizer.site.Transformer;
import dev.highwater.optimizer.state.Heat;
import dev.highwater.optimizer.state.MeterState;
import org.jspecify.annotations.Nullable;

/** Top-oil and hot-spot temperature, and insulation aging, by IEEE C57.91. */
public record ThermalModel(Transformer transformer) {
    /** The hot-spot limit is kept by looking this far ahead at a constant load. */
    private static final double LOOK_AHEAD_HOURS = 0.5;

    /** How fast insulation ages, relative to a hot spot of 110 degrees. */
    public static double agingFactor(double hotSpotCelsius) {
        return Math.exp(15_000.0 / (110 + 273) - 15_000.0 / (hotSpotCelsius + 273));
    }

    /** The state after a long time at this load. */
    public Heat settled(double loadKw, double ambientCelsius) {
        double load = Math.abs(loadKw) / transformer.powerFactor() / transformer.ratingKva();
        double losses = (load * load * transformer.lossRatio() + 1) / (transformer.lossRatio() + 1);
        return new Heat(
                ambientCelsius,
                transformer.topOilRiseCelsius() * Math.pow(losses, transformer.oilExponent()),
                transformer.hotSpotRiseCelsius() * Math.pow(load, 2 * transformer.windingExponent()),
                0,
                0);
    }

    public Heat after(Heat heat, double loadKw, double ambientCelsius, double hours) {
        Heat ultimate = settled(loadKw, ambientCelsius);
        double oilRise =
                approach(heat.topOilRiseCelsius(), ultimate.topOilRiseCelsius(), hours, transformer.topOilMinutes());
        double windingRise =
                approach(heat.hotSpotRiseCelsius(), ultimate.hotSpotRiseCelsius(), hours, transformer.windingMinutes());
        double agedHours = heat.agedHours() + hours * agingFactor(ambientCelsius + oilRise + windingRise);
        return new Heat(ambientCelsius, oilRise, windingRise, agedHours, heat.trackedHours() + hours);
    }

    /**
     * The highest load at the meter that keeps the hot spot within its limit; infinite without one.
     *
     * @param heat null when nothing is known, and the transformer is taken to be hot already
     * @param hours how long the load would last
     */
    public double allowedKw(@Nullable Heat heat, double ambientCelsius, double hours) {
        Double limitCelsius = transformer.hotSpotLimitCelsius();
        if (limitCelsius == null) {
            return Double.POSITIVE_INFINITY;
        }
        double low = 0;
        double high = 3 * transformer.ratingKva();
        for (int halving = 0; halving < 20; halving++) {
            double kw = (low + high) / 2;
            Heat reached = heat == null
                    ? settled(kw, ambientCelsius)
                    : after(heat, kw, ambientCelsius, Math.max(hours, LOOK_AHEAD_HOURS));
            if (reached.hotSpotCelsius() > limitCelsius) {
                high = kw;
            } else {
                low = kw;
            }
        }
        return low;
    }

    /** The meter's air temperature, or the configured one. */
    public double ambientCelsius(@Nullable MeterState meter) {
        return meter == null || meter.ambientCelsius() == null ? transformer.ambientCelsius() : meter.ambientCelsius();
    }

    private static double approach(double from, double to, double hours, double timeConstantMinutes) {
        return to + (from - to) * Math.exp(-hours * 60 / timeConstantMinutes);
    }
}
