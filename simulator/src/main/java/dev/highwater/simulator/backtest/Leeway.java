package dev.highwater.simulator.backtest;

import dev.highwater.optimizer.published.Flexibility;
import dev.highwater.optimizer.published.OfflineWaterFilling;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.simulator.bill.Quarters;
import java.util.List;

/**
 * What a site's stays allow, whatever the algorithm.
 *
 * @param lowestPeakKw of the flattest load that fills every ideal car, circuits and signals aside
 */
public record Leeway(Flexibility flexibility, double lowestPeakKw) {
    public static Leeway of(Backtest backtest) {
        Quarters quarters = backtest.quarters();
        List<OfflineWaterFilling.Stay> stays = backtest.scenario().visits().stream()
                .map(visit -> new OfflineWaterFilling.Stay(
                        Hours.between(quarters.start(), visit.arrival()),
                        Hours.between(quarters.start(), visit.departure()),
                        visit.energyKwh(),
                        backtest.site().charger(visit.connector().chargerId()).maxKw()))
                .toList();
        double[] flattestKw = OfflineWaterFilling.siteKw(backtest.buildingKw(), Quarters.HOURS, stays);
        return new Leeway(Flexibility.of(stays), quarters.peak(flattestKw));
    }
}
