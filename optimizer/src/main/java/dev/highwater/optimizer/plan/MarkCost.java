package dev.highwater.optimizer.plan;

import dev.highwater.optimizer.lp.LinearProgram;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** What a higher peak would cost, as LP columns. */
public final class MarkCost {
    /** Makes a free kW slightly welcome, so that a mark rises as far as it costs nothing. */
    private static final double FREE_GAIN = 1e-6;

    private MarkCost() {}

    /** A variable for the period's peak under a charge, which costs {@code weight} times its rates above what is paid. */
    public static int add(LinearProgram lp, Charge charge, double weight) {
        return add(lp, charge, weight, List.of(), 0);
    }

    /**
     * Like {@link #add(LinearProgram, Charge, double)}, but a kW costs only as much as it is likely that the building
     * will not go that high by itself in the days left.
     *
     * @param buildingPeaksKw the building's own peaks on past days, rising
     */
    public static int add(
            LinearProgram lp, Charge charge, double weight, List<Double> buildingPeaksKw, double daysLeft) {
        Set<Double> edgesKw = new TreeSet<>(buildingPeaksKw);
        IntStream.range(0, charge.rates().tiers().size())
                .forEach(tier -> edgesKw.add(charge.rates().end(tier)));
        int mark = lp.variable(charge.paidKw(), LinearProgram.UNBOUNDED, 0);
        int row = lp.row(charge.paidKw(), charge.paidKw());
        lp.set(row, mark, 1);
        double fromKw = charge.paidKw();
        double rate = 0;
        for (double toKw : edgesKw) {
            if (toKw <= fromKw) {
                continue;
            }
            double floorKw = fromKw;
            double shareBelow = buildingPeaksKw.isEmpty()
                    ? 1
                    : buildingPeaksKw.stream().filter(kw -> kw <= floorKw).count() / (double) buildingPeaksKw.size();
            // An LP fills the cheapest piece first, so a tier cheaper than the one below is priced like that one.
            rate = Math.max(rate, charge.rates().rateAt(fromKw) * Math.pow(shareBelow, daysLeft));
            double gain = Double.isInfinite(toKw) ? -FREE_GAIN : FREE_GAIN;
            lp.set(row, lp.variable(0, toKw - fromKw, gain - weight * rate), -1);
            fromKw = toKw;
        }
        return mark;
    }
}
