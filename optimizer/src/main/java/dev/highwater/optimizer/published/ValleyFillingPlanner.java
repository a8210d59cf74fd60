package dev.highwater.optimizer.published;

import dev.highwater.optimizer.learn.ArrivalGroup;
import dev.highwater.optimizer.lp.LinearProgram;
import dev.highwater.optimizer.lp.Solution;
import dev.highwater.optimizer.plan.Planner;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.Proposal;
import dev.highwater.optimizer.plan.SiteModel;
import dev.highwater.optimizer.plan.Step;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.Order;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fills every car at the least cost under a price that rises with load (Visakh and Selvan 2021, equations 12 to 17).
 * The paper knows the day's arrivals in advance; here the site's usual ones stand in for those still to come.
 */
public final class ValleyFillingPlanner implements Planner {
    private static final int PIECES = 64;

    /** Under a tariff with no slope, the load is still flattened, as if the price rose by this much over its range. */
    private static final double LEAST_RISE = 1e-3;

    @Override
    public Proposal plan(Problem problem) {
        Instant now = problem.now();
        List<Deadline> deadlines =
                problem.cars().stream().map(car -> Deadline.of(car, now)).toList();
        Instant last =
                Collections.max(deadlines.stream().map(Deadline::departure).toList());
        List<ArrivalGroup> arrivals = problem.forecast().arrivals(Math.min(24, Hours.between(now, last))).stream()
                .filter(group -> group.arrival().isBefore(last))
                .toList();
        List<Step> steps = problem.wideningSteps(
                arrivals.stream().map(ArrivalGroup::departure).reduce(last, (a, b) -> a.isAfter(b) ? a : b));

        LinearProgram lp = new LinearProgram();
        SiteModel model = new SiteModel(lp, problem, steps);
        model.payForEnergy(1, PIECES);
        double highestKw = Deadline.highestKw(steps);
        double slope = problem.site().tariff().energy().slopePerKw();
        for (int t = 0; slope == 0 && t < steps.size(); t++) {
            model.payForSquare(t, steps.get(t).hours() * LEAST_RISE / highestKw / 2, PIECES);
        }
        double dearest = steps.stream()
                        .mapToDouble(step -> Math.abs(step.pricePerKwh()))
                        .max()
                        .orElse(0)
                + slope * highestKw
                + LEAST_RISE;

        List<Power> powers = new ArrayList<>();
        List<Promise> promises = new ArrayList<>();
        for (Deadline deadline : deadlines) {
            Power power = Power.of(lp, model, steps, deadline.car(), deadline.departure());
            power.drawAtMost(deadline.needKwh());
            promises.add(power.promiseEnergy(
                    deadline.needKwh(),
                    deadline.departure(),
                    2 * dearest * (2 + deadline.car().priority())));
            powers.add(power);
        }
        for (ArrivalGroup group : arrivals) {
            Power power = Power.of(
                    lp, model, steps, group, problem.site().chargerDefaults().maxKw());
            power.drawAtMost(group.needKwhEach());
            power.reward(2 * dearest * group.cars());
        }

        Solution solution = lp.maximise();
        List<Order> orders = IntStream.range(0, powers.size())
                .mapToObj(i -> deadlines.get(i).order(powers.get(i).kwNow(solution), 0, false, now))
                .toList();
        List<String> notes = Promise.note(
                        promises, solution, "the limits do not let every car fill up; that was relaxed")
                .toList();
        return new Proposal(orders, null, model.loads(solution), notes, null);
    }
}
