package dev.highwater.optimizer.expected;

import dev.highwater.optimizer.lp.LinearProgram;
import dev.highwater.optimizer.plan.Car;
import dev.highwater.optimizer.plan.SiteModel;
import dev.highwater.optimizer.plan.Step;
import dev.highwater.optimizer.state.Hours;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Possible futures of cars that are alike in when they leave and how long they must charge, pooled into one row of
 * the LP. Pooling keeps the LP about the same size for five cars or five hundred.
 */
final class Cohort {
    /** Among equal prices, sooner is safer. In currency per kWh and hour, for energy worth 1 or more. */
    private static final double HURRY = 0.0005;

    /** The share of its worth that a kWh for a nearly finished car loses with each hour of waiting. */
    private static final double SMALL_NEED_HURRY = 0.03;

    /** The share of its worth that a kWh loses when it is put off to the very end of an uncertain stay. */
    private static final double RISK = 0.5;

    /** The same for a known stay: just enough to serve the car with the least time to spare first. */
    private static final double CERTAIN_RISK = 0.005;

    /** How fast the risk fades with time to spare. */
    private static final double RISK_HOURS = 1.2;

    private final Instant from;
    private final Instant until;
    private final boolean certain;
    private final @Nullable Car wiredLike;
    private double powerKw;
    private double needKwh;
    private double worth;
    private double impatience;
    private int row = -1;

    /** {@code wiredLike}: a car on the same circuits; null for cars that have yet to come. */
    Cohort(Instant from, Instant until, boolean certain, @Nullable Car wiredLike) {
        this.from = from;
        this.until = until;
        this.certain = certain;
        this.wiredLike = wiredLike;
    }

    void add(double cars, double maxKw, double kwh, double worthPerKwh, double nearness) {
        impatience += cars * kwh * worthPerKwh * nearness * SMALL_NEED_HURRY;
        powerKw += cars * maxKw;
        needKwh += cars * kwh;
        worth += cars * kwh * worthPerKwh;
    }

    /** The row that holds its energy to its need. */
    int row() {
        return row;
    }

    double worthPerKwh() {
        return worth / Math.max(needKwh, 1e-9);
    }

    /** Adds its row, and a column for each later step in which it could charge. */
    void addTo(LinearProgram lp, SiteModel model, List<Step> steps) {
        row = lp.rowAtMost(needKwh);
        double worthPerKwh = worthPerKwh();
        double riskShare = certain ? CERTAIN_RISK * Math.min(1, 1 / worthPerKwh) : RISK;
        Instant now = steps.get(0).start();
        for (int t = wiredLike == null ? 0 : 1; t < steps.size(); t++) {
            Step step = steps.get(t);
            double share = step.shareWithin(from, until);
            if (share <= 0) {
                continue;
            }
            // The LP acts as if it will know each departure in time. It will not, so energy put off until shortly
            // before one is worth less.
            double spareHours = Math.max(0, Hours.between(step.start(), until) - step.hours() * share / 2);
            double risk = worthPerKwh * riskShare * Math.exp(-spareHours / RISK_HOURS);
            double delay = (HURRY * Math.min(1, worthPerKwh) + impatience / Math.max(needKwh, 1e-9))
                    * Hours.between(now, step.end());
            int kw = lp.variable(0, share * powerKw, step.hours() * (worthPerKwh - risk - delay));
            lp.set(row, kw, step.hours());
            if (wiredLike == null) {
                model.addLoad(t, kw, 1);
            } else {
                model.addLoad(t, kw, 1, wiredLike);
            }
        }
    }
}
