package dev.highwater.optimizer.published;

import dev.highwater.optimizer.lp.LinearProgram;
import dev.highwater.optimizer.lp.Solution;
import dev.highwater.optimizer.plan.Car;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * RTWF-n1 (Zhang et al. 2016): the flattest load up to the earliest departure. The cars that leave then are filled;
 * the others get what they could not make up later, and never less than a floor that rises as they run out of time.
 *
 * <p>That alone puts off all that it can, and the rebound can be above the uncontrolled peak. So below the month's
 * estimated peak, which the paper lists as an input, cars may run ahead of the plan.
 */
public final class WaterFillingPlanner implements Planner {
    private static final int PIECES = 64;

    /** What a kWh of each kind earns, where the dearest costs 1. Under a DR limit they give way from the last up. */
    private static final double LEAVING_GAIN = 8;

    private static final double STAYING_GAIN = 4;
    private static final double FLOOR_GAIN = 2;

    @Override
    public Proposal plan(Problem problem) {
        Instant now = problem.now();
        List<Deadline> deadlines =
                problem.cars().stream().map(car -> Deadline.of(car, now)).toList();
        // Equation 7, to the end of that step.
        List<Step> steps = problem.wideningSteps(
                Collections.min(deadlines.stream().map(Deadline::departure).toList()));
        Instant windowEnd = steps.get(steps.size() - 1).end();

        LinearProgram lp = new LinearProgram();
        SiteModel model = new SiteModel(lp, problem, steps);
        double highestKw = Deadline.highestKw(steps);
        for (int t = 0; t < steps.size(); t++) {
            model.payForSquare(t, steps.get(t).hours() / highestKw / 2, PIECES);
        }

        List<Power> powers = new ArrayList<>();
        List<Promise> energies = new ArrayList<>();
        List<Promise> floors = new ArrayList<>();
        for (Deadline deadline : deadlines) {
            Power power = Power.of(lp, model, steps, deadline.car(), deadline.departure());
            power.drawAtMost(deadline.needKwh());
            // Equations 8 and 14 to 16; with nothing left after the window, the two bounds meet.
            double hoursAfter = Math.max(0, Hours.between(windowEnd, deadline.departure()));
            double leastKwh = deadline.needKwh() - hoursAfter * deadline.car().maxKw();
            if (leastKwh > 0) {
                energies.add(power.promiseEnergy(leastKwh, windowEnd, hoursAfter == 0 ? LEAVING_GAIN : STAYING_GAIN));
            }
            double floorKw = floorKw(deadline, now);
            power.forEach((t, kw) -> floors.add(power.promisePower(t, floorKw, FLOOR_GAIN)));
            powers.add(power);
        }

        Solution solution = lp.maximise();
        Double markKw = markKw(problem, steps);
        List<Order> orders = new ArrayList<>();
        for (int i = 0; i < powers.size(); i++) {
            double kw = powers.get(i).kwNow(solution);
            orders.add(deadlines.get(i).order(kw, markKw == null ? 0 : kw, markKw != null, now));
        }
        List<String> notes = Stream.concat(
                        Promise.note(energies, solution, "the limits do not let every car fill up; that was relaxed"),
                        Promise.note(
                                floors,
                                solution,
                                "the limits leave no room for the dynamic lower bound; it was relaxed"))
                .toList();
        return new Proposal(orders, markKw, model.loads(solution), notes, null);
    }

    /** The level up to which cars may run ahead of the plan; null when no demand charge is in force. */
    private static @Nullable Double markKw(Problem problem, List<Step> steps) {
        PeakEstimate estimate = new PeakEstimate(problem);
        return problem.charges().stream()
                .filter(charge -> steps.get(0).chargeIds().contains(charge.id()))
                .map(charge -> estimate.appliedTo(charge, steps).paidKw())
                .min(Double::compare)
                .orElse(null);
    }

    /** Equation 17: the car's even rate over its whole stay, scaled by how much of that stay it still needs. */
    static double floorKw(Deadline deadline, Instant now) {
        Car car = deadline.car();
        double stayHours = Hours.between(car.session().arrival(), deadline.departure());
        double theta = deadline.needKwh() / (stayHours * car.maxKw());
        double evenKw = (car.takenKwh() + deadline.needKwh()) / stayHours;
        return Math.min(theta * evenKw, deadline.needKwh() / Hours.between(now, deadline.departure()));
    }
}
