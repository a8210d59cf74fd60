package dev.highwater.optimizer.state;

/**
 * A transformer's thermal state.
 *
 * @param topOilRiseCelsius over the air
 * @param hotSpotRiseCelsius over the top oil
 * @param agedHours life used up in the {@code trackedHours}, in hours at 110 degrees
 */
public record Heat(
        double ambientCelsius,
        double topOilRiseCelsius,
        double hotSpotRiseCelsius,
        double agedHours,
        double trackedHours) {
    public double topOilCelsius() {
        return ambientCelsius + topOilRiseCelsius;
    }

    public double hotSpotCelsius() {
        return topOilCelsius() + hotSpotRiseCelsius;
    }

    public double equivalentAging() {
        return trackedHours == 0 ? 0 : agedHours / trackedHours;
    }
}
