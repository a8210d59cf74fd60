package dev.highwater.optimizer.expected;

import dev.highwater.optimizer.learn.Belief;
import dev.highwater.optimizer.lp.Solution;
import dev.highwater.optimizer.plan.Car;
import dev.highwater.optimizer.plan.SiteModel;
import dev.highwater.optimizer.plan.Step;
import dev.highwater.optimizer.site.Policy;
import dev.highwater.optimizer.state.Hours;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Ranks cars whose departure is unknown by what a kWh given now saves.
 *
 * <p>The LP lets each possible future of a car follow its own schedule, as if the departure would be known in time,
 * which flatters waiting. So each car is also asked, at the LP's prices, for the one schedule that is best against its
 * whole survival curve, and what the last kWh of that costs. The rank is a blend of the two views.
 */
final class Ranking {
    private static final double[] STAY_CHANCES = Belief.evenly(48);
    private static final double[] NEED_CHANCES = Belief.evenly(12);
    private static final double SLOT_HOURS = 0.25;

    /** The weight of the one-schedule view. */
    private static final double BLEND = 0.4;

    /** How much more a kWh counts for a car that a few kWh would finish. */
    private static final double FINISHING_BONUS = 1.7;

    private final Policy policy;
    private final double firstHours;
    private final double[] prices;

    Ranking(Policy policy, List<Step> steps, SiteModel model, Solution solution) {
        this.policy = policy;
        firstHours = steps.get(0).hours();
        List<Double> perSlot = new ArrayList<>();
        for (int t = 1; t < steps.size(); t++) {
            double endHours = Hours.between(steps.get(0).end(), steps.get(t).end());
            while (perSlot.size() * SLOT_HOURS < endHours - 1e-6) {
                perSlot.add(model.shadowPrice(t, solution));
            }
        }
        prices = perSlot.stream().mapToDouble(Double::doubleValue).toArray();
    }

    double rank(Car car, double savedInLpPerKwh) {
        double[] present = presence(car);
        double[] gains = new double[present.length];
        double savedPerKwh = 0;
        for (double needKwh : car.belief().needKwh(NEED_CHANCES)) {
            double worth =
                    car.priority() * Worth.ofKwh(policy, 1) * (1 + FINISHING_BONUS * Worth.nearness(car, needKwh));
            Arrays.setAll(gains, slot -> present[slot] * (worth - prices[slot]));
            Arrays.sort(gains);
            int lastUsed = gains.length - 1 - (int) (needKwh / car.maxKw() / SLOT_HOURS);
            savedPerKwh += (worth - (lastUsed < 0 ? 0 : Math.max(0, gains[lastUsed]))) / NEED_CHANCES.length;
        }
        return BLEND * savedPerKwh + (1 - BLEND) * savedInLpPerKwh;
    }

    /** The chance that the car is still there in each quarter hour after the first step, while there is one. */
    private double[] presence(Car car) {
        double[] staysHours = car.belief().stayHours(STAY_CHANCES);
        double[] present = new double
                [Math.max(
                        0,
                        Math.min(
                                prices.length,
                                (int) ((staysHours[staysHours.length - 1] - firstHours) / SLOT_HOURS) + 1))];
        int gone = 0;
        for (int slot = 0; slot < present.length; slot++) {
            while (gone < staysHours.length && staysHours[gone] < firstHours + (slot + 0.5) * SLOT_HOURS) {
                gone++;
            }
            present[slot] = 1 - (double) gone / staysHours.length;
        }
        return present;
    }
}
