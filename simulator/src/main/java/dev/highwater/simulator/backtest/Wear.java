package dev.highwater.simulator.backtest;

import dev.highwater.inputs.data.Span;
import dev.highwater.optimizer.grid.ThermalModel;
import dev.highwater.optimizer.site.Transformer;
import dev.highwater.optimizer.state.Heat;
import dev.highwater.simulator.bill.Quarters;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * What a load did to the transformer over the scored quarter hours.
 *
 * @param hotSpotsCelsius at the end of each
 * @param equivalentAging 1 is the normal rate
 */
public record Wear(List<Double> hotSpotsCelsius, double equivalentAging) {
    /** Aging is so steep in temperature that it is summed in steps shorter than the winding's time constant. */
    private static final int STEPS_A_QUARTER = 5;

    static Wear of(Transformer transformer, Quarters quarters, double[] siteKw, List<Span> ambientCelsius) {
        ThermalModel model = new ThermalModel(transformer);
        Levels ambient = new Levels(ambientCelsius, transformer.ambientCelsius());
        Heat heat = model.settled(siteKw[0], ambient.at(quarters.start()));
        List<Double> hotSpots = new ArrayList<>();
        for (int quarter = 0; quarter < quarters.scored(); quarter++) {
            double celsius = ambient.at(quarters.startOf(quarter));
            for (int step = 0; step < STEPS_A_QUARTER; step++) {
                heat = model.after(heat, siteKw[quarter], celsius, Quarters.HOURS / STEPS_A_QUARTER);
            }
            hotSpots.add(heat.hotSpotCelsius());
        }
        return new Wear(List.copyOf(hotSpots), heat.equivalentAging());
    }

    public double hottestCelsius() {
        return Collections.max(hotSpotsCelsius);
    }
}
