package dev.highwater.optimizer.tariff;

import dev.highwater.optimizer.check.Require;
import java.util.List;

/**
 * What a kWh costs.
 *
 * @param periods rates by period; tiers count the kWh imported in the whole billing period
 * @param sellRates what an exported kWh earns, by period; empty when exports earn nothing
 * @param slopePerKw the price rises by this for each kW of the site's load
 * @param pricesAdd published prices come on top of these rates, where otherwise they replace them
 */
public record EnergyRates(
        List<Tiers> periods, Schedule schedule, List<Double> sellRates, double slopePerKw, boolean pricesAdd) {
    public EnergyRates {
        periods = List.copyOf(periods);
        sellRates = List.copyOf(sellRates);
        Require.that(
                schedule.highestPeriod() < periods.size(),
                "the energy schedule names period %d, but there are only %d, counted from 0"
                        .formatted(schedule.highestPeriod(), periods.size()));
        Require.that(sellRates.isEmpty() || sellRates.size() == periods.size(), "each period needs a sell rate");
        sellRates.forEach(rate -> Require.between("a sell rate", rate, -1e6, 1e6));
        Require.between("slopePerKw", slopePerKw, 0, 1e3);
    }

    public static EnergyRates flat(double pricePerKwh) {
        return byPeriod(Schedule.ONE_PERIOD, List.of(pricePerKwh));
    }

    public static EnergyRates byPeriod(Schedule schedule, List<Double> pricesPerKwh) {
        return new EnergyRates(pricesPerKwh.stream().map(Tiers::flat).toList(), schedule, List.of(), 0, false);
    }
}
