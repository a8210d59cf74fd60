package dev.highwater.simulator.backtest;

import dev.highwater.optimizer.site.Policy;
import dev.highwater.simulator.audit.Overloads;
import dev.highwater.simulator.bill.Bill;
import dev.highwater.simulator.replay.PowerRow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one strategy did. Costs are what charging adds to the building's own bill.
 *
 * @param siteKw the mean load at the meter in each quarter hour
 * @param peakKw the highest of those that are scored
 * @param hoursOverLimit in quarter hours whose mean was above the site's limit
 * @param overloads from the true physics; null unless the cars had the flaws of the field
 * @param bill the whole site's, building included
 * @param wear null when the site has no transformer
 */
public record Outcome(
        Strategy strategy,
        Policy policy,
        List<PowerRow> rows,
        List<Double> siteKw,
        double peakKw,
        double hoursOverLimit,
        @Nullable Overloads overloads,
        Bill bill,
        double energyCost,
        double demandCost,
        Service service,
        @Nullable Wear wear,
        List<String> remarks) {
    public double evBill() {
        return energyCost + demandCost;
    }

    public double revenue() {
        return policy.revenuePerKwh() * service.deliveredKwh();
    }

    /** The worth of the energy delivered, less its bill: what the optimum maximises. */
    public double netValue() {
        return policy.energyValue() * service.deliveredKwh() - evBill();
    }
}
