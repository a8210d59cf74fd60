package dev.highwater.optimizer.site;

import dev.highwater.optimizer.check.Require;
import org.jspecify.annotations.Nullable;

/**
 * An oil-filled transformer's parameters for the thermal model of IEEE C57.91.
 *
 * @param lossRatio load loss at rated load over no-load loss (R)
 * @param oilExponent n
 * @param windingExponent m
 * @param ambientCelsius used until a meter reading brings a temperature
 * @param hotSpotLimitCelsius charging is held back to keep the hot spot under this; null for no limit
 */
public record Transformer(
        double ratingKva,
        double powerFactor,
        double topOilRiseCelsius,
        double hotSpotRiseCelsius,
        double topOilMinutes,
        double windingMinutes,
        double lossRatio,
        double oilExponent,
        double windingExponent,
        double ambientCelsius,
        double alertCelsius,
        @Nullable Double hotSpotLimitCelsius) {
    public Transformer {
        Require.between("ratingKva", ratingKva, 1, Site.MAX_KW);
        Require.between("powerFactor", powerFactor, 0.5, 1);
        Require.between("topOilRiseCelsius", topOilRiseCelsius, 1, 100);
        Require.between("hotSpotRiseCelsius", hotSpotRiseCelsius, 1, 100);
        Require.between("topOilMinutes", topOilMinutes, 1, 1440);
        Require.between("windingMinutes", windingMinutes, 0.1, 120);
        Require.between("lossRatio", lossRatio, 0.1, 50);
        Require.between("oilExponent", oilExponent, 0.5, 1);
        Require.between("windingExponent", windingExponent, 0.5, 1);
        Require.between("ambientCelsius", ambientCelsius, -60, 70);
        Require.between("alertCelsius", alertCelsius, 40, 250);
        Require.betweenIfSet("hotSpotLimitCelsius", hotSpotLimitCelsius, 40, 250);
    }

    /** A typical distribution transformer (Visakh and Selvan 2021, Table 2) in air of 30 degrees. */
    public static Transformer typical(double ratingKva, @Nullable Double hotSpotLimitCelsius) {
        return new Transformer(ratingKva, 0.9, 55, 25, 180, 5, 5, 0.8, 0.8, 30, 110, hotSpotLimitCelsius);
    }
}
