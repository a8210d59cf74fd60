package dev.highwater.optimizer.published;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * How much room a site's stays leave for moving charging (Zhang et al. 2016, equations 2 and 3, and Table II).
 *
 * @param flexibleShare of the stays, those with over 15 minutes to spare
 * @param spareHours the mean time to spare, over those
 * @param deferrableKwh the mean energy that could be moved into it, over those
 * @param meanKw the mean over all stays of energy divided by stay
 */
public record Flexibility(double flexibleShare, double spareHours, double deferrableKwh, double meanKw) {
    private static final double LEAST_SPARE_HOURS = 0.25;

    /** Energy is as drawn from the charger, so the charger's efficiency cancels out of both equations. */
    public static Flexibility of(List<OfflineWaterFilling.Stay> stays) {
        List<OfflineWaterFilling.Stay> flexible =
                stays.stream().filter(stay -> spare(stay) > LEAST_SPARE_HOURS).toList();
        return new Flexibility(
                stays.isEmpty() ? 0 : flexible.size() / (double) stays.size(),
                mean(flexible, Flexibility::spare),
                mean(flexible, stay -> Math.min(spare(stay) * stay.maxKw(), stay.kwh())),
                mean(stays, stay -> hours(stay) > 0 ? stay.kwh() / hours(stay) : 0));
    }

    private static double hours(OfflineWaterFilling.Stay stay) {
        return stay.departureHour() - stay.arrivalHour();
    }

    private static double spare(OfflineWaterFilling.Stay stay) {
        return hours(stay) - stay.kwh() / stay.maxKw();
    }

    private static double mean(List<OfflineWaterFilling.Stay> stays, ToDoubleFunction<OfflineWaterFilling.Stay> of) {
        return stays.stream().mapToDouble(of).average().orElse(0);
    }
}
