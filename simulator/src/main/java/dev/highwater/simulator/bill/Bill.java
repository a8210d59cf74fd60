package dev.highwater.simulator.bill;

import dev.highwater.optimizer.tariff.BillingPeriod;
import java.util.List;

/**
 * What a load costs. Fixed charges and taxes are left out, since charging does not change them.
 *
 * @param energyCost imports less what exports earn
 */
public record Bill(double energyCost, List<DemandLine> demand) {
    /**
     * One demand charge in one billing period.
     *
     * @param peakKw the highest window, or the peak that the operator entered
     * @param billedKw the peak, or more under a ratchet
     */
    public record DemandLine(String chargeId, BillingPeriod period, double peakKw, double billedKw, double cost) {}

    public double demandCost() {
        return demand.stream().mapToDouble(DemandLine::cost).sum();
    }

    public double total() {
        return energyCost + demandCost();
    }
}
