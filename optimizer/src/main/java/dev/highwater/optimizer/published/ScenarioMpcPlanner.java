package dev.highwater.optimizer.published;

import dev.highwater.optimizer.learn.ArrivalGroup;
import dev.highwater.optimizer.lp.LinearProgram;
import dev.highwater.optimizer.lp.Solution;
import dev.highwater.optimizer.plan.Charge;
import dev.highwater.optimizer.plan.MarkCost;
import dev.highwater.optimizer.plan.Planner;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.Proposal;
import dev.highwater.optimizer.plan.SiteModel;
import dev.highwater.optimizer.plan.Step;
import dev.highwater.optimizer.state.Order;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Model-predictive control over departure scenarios, with an average day standing in for the cars to come (Tucker and
 * Alizadeh 2022, equation 13; Tucker, Cezar and Alizadeh 2022, equation 2).
 */
public final class ScenarioMpcPlanner implements Planner {
    private static final double HORIZON_HOURS = 24;

    @Override
    public Proposal plan(Problem problem) {
        Instant now = problem.now();
        Departures departures = new Departures(problem);
        List<Customer> present = problem.cars().stream()
                .map(car -> Customer.of(car, departures.hoursLeft(car), now, HORIZON_HOURS))
                .toList();
        Instant last =
                Collections.max(present.stream().map(Customer::lastDeparture).toList());
        List<ArrivalGroup> arrivals = WeekdayModel.arrivals(problem, last);
        List<Step> steps = problem.wideningSteps(
                arrivals.stream().map(ArrivalGroup::departure).reduce(last, (a, b) -> a.isAfter(b) ? a : b));

        LinearProgram lp = new LinearProgram();
        SiteModel model = new SiteModel(lp, problem, steps);
        MpcTerms terms = new MpcTerms(lp, problem, steps);
        terms.addSite(model);
        List<Integer> marksNow = addDemandCharges(lp, model, problem, steps);
        List<Power> powers = new ArrayList<>();
        for (int i = 0; i < present.size(); i++) {
            powers.add(Power.of(
                    lp, model, steps, problem.cars().get(i), present.get(i).lastDeparture()));
            terms.add(present.get(i), powers.get(i), true);
        }
        double maxKw = problem.site().chargerDefaults().maxKw();
        for (ArrivalGroup group : arrivals) {
            terms.add(Customer.of(group, maxKw), Power.of(lp, model, steps, group, maxKw), false);
        }

        Solution solution = lp.maximise();
        List<Order> orders = IntStream.range(0, powers.size())
                .mapToObj(i -> Deadline.of(problem.cars().get(i), now)
                        .order(powers.get(i).kwNow(solution), 0, false, now))
                .toList();
        Double markKw =
                marksNow.stream().map(solution::value).min(Double::compare).orElse(null);
        List<String> notes = Stream.concat(
                        Promise.note(
                                terms.firstHours,
                                solution,
                                "the forced first hour does not fit the limits; it was relaxed"),
                        Promise.note(
                                terms.minimums,
                                solution,
                                "the minimum energy does not fit every scenario; it was relaxed"))
                .toList();
        return new Proposal(orders, markKw, model.loads(solution), notes, null);
    }

    /** Equations 6 and 7. Returns the variables for the peaks that the first step counts toward. */
    private static List<Integer> addDemandCharges(
            LinearProgram lp, SiteModel model, Problem problem, List<Step> steps) {
        double weight = problem.site().policy().mpc().weights().demandCharge();
        List<Integer> marksNow = new ArrayList<>();
        if (weight > 0) {
            PeakEstimate estimate = new PeakEstimate(problem);
            for (Charge charge : problem.charges()) {
                int mark = MarkCost.add(lp, estimate.appliedTo(charge, steps), weight);
                model.keepUnder(charge, mark);
                if (steps.get(0).chargeIds().contains(charge.id())) {
                    marksNow.add(mark);
                }
            }
        }
        return marksNow;
    }
}
