package dev.highwater.optimizer.tariff;

import dev.highwater.optimizer.check.Require;
import java.util.List;

/** A rate that changes with quantity: kW of demand, or kWh used in the billing period. */
public record Tiers(List<Tier> tiers) {
    public static final Tiers FREE = flat(0);

    /** The rate up to a quantity. The last tier has no end, whatever its {@code upTo}. */
    public record Tier(double upTo, double rate) {
        public Tier {
            Require.between("a tier's max", upTo, 0, Double.POSITIVE_INFINITY);
            Require.between("a rate", rate, -1e6, 1e6);
        }
    }

    public Tiers {
        tiers = List.copyOf(tiers);
        Require.between("the number of tiers", tiers.size(), 1, 50);
        for (int i = 1; i < tiers.size() - 1; i++) {
            Require.that(tiers.get(i).upTo() > tiers.get(i - 1).upTo(), "each tier must end above the one before");
        }
    }

    public static Tiers flat(double rate) {
        return new Tiers(List.of(new Tier(Double.POSITIVE_INFINITY, rate)));
    }

    public double cost(double quantity) {
        double cost = 0;
        double floor = 0;
        for (int i = 0; i < tiers.size() && quantity > floor; i++) {
            cost += tiers.get(i).rate() * (Math.min(quantity, end(i)) - floor);
            floor = end(i);
        }
        return cost;
    }

    /** The rate of the next unit above this quantity. */
    public double rateAt(double quantity) {
        int tier = 0;
        while (tier < tiers.size() - 1 && quantity >= end(tier)) {
            tier++;
        }
        return tiers.get(tier).rate();
    }

    /** Where a tier ends; infinite for the last. */
    public double end(int tier) {
        return tier == tiers.size() - 1
                ? Double.POSITIVE_INFINITY
                : tiers.get(tier).upTo();
    }

    public boolean isFree() {
        return tiers.stream().allMatch(tier -> tier.rate() == 0);
    }
}
