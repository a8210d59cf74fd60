package dev.highwater.benchmarks.planner;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPObjective;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import dev.highwater.optimizer.event.History;
import dev.highwater.optimizer.learn.Belief;
import dev.highwater.optimizer.plan.Car;
import dev.highwater.optimizer.plan.Charge;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.Step;
import dev.highwater.optimizer.state.Hours;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The baseline: problem (2a)-(2g) of Tucker, Cezar and Alizadeh (2022), built plainly and solved cold by GLOP. It has
 * 96 steps, ten departures for each car, and each future car on its own. The logarithm is held under its tangents.
 */
final class PaperModel {
    private static final int STEPS = 96;
    private static final double STEP_HOURS = 0.25;
    private static final double UTILITY_WEIGHT = 10;
    private static final double[] TANGENTS_KWH = {0, 0.5, 1, 2, 3.5, 5.5, 8, 12, 18, 27, 40};

    private final MPSolver solver = MPSolver.createSolver("GLOP");
    private final MPObjective objective = solver.objective();
    private final List<MPConstraint> siteRows = new ArrayList<>();
    private final List<MPConstraint> peakRows = new ArrayList<>();
    private final List<Step> steps;

    private PaperModel(Problem problem) {
        steps = problem.evenSteps(Hours.after(problem.now(), STEPS * STEP_HOURS));
        Charge charge = problem.charges().get(0);
        MPVariable increaseKwh = solver.makeNumVar(0, MPSolver.infinity(), "");
        // The paper's estimate of the peak to come stands in the place of the peak so far.
        double oldPeakKwh = 0.6 * problem.site().limitKw() * STEP_HOURS;
        objective.setCoefficient(increaseKwh, -charge.rates().rateAt(0) / STEP_HOURS);
        for (Step step : steps) {
            siteRows.add(solver.makeConstraint(0, step.capKw() * STEP_HOURS));
            MPConstraint peak = solver.makeConstraint(-MPSolver.infinity(), oldPeakKwh);
            peak.setCoefficient(increaseKwh, -1);
            peakRows.add(peak);
        }
    }

    static double solve(Problem problem, List<History.Stay> laterArrivals) {
        PaperModel model = new PaperModel(problem);
        try {
            for (Car car : problem.cars()) {
                List<Instant> departures = Arrays.stream(car.belief().stayHours(Belief.evenly(10)))
                        .mapToObj(hours -> Hours.after(problem.now(), hours))
                        .toList();
                model.addCar(
                        car.maxKw(), problem.now(), departures, car.belief().meanNeedKwh());
            }
            laterArrivals.forEach(stay -> model.addCar(
                    problem.site().chargerDefaults().maxKw(),
                    stay.arrival(),
                    List.of(stay.departure()),
                    stay.energyKwh()));
            model.objective.setMaximization();
            MPSolver.ResultStatus status = model.solver.solve();
            if (status != MPSolver.ResultStatus.OPTIMAL) {
                throw new IllegalStateException("the baseline ended with " + status);
            }
            return model.objective.value();
        } finally {
            model.solver.delete();
        }
    }

    private void addCar(double maxKw, Instant arrival, List<Instant> departures, double needKwh) {
        MPVariable[] kwh = solver.makeNumVarArray(STEPS, 0, maxKw * STEP_HOURS);
        for (int t = 0; t < STEPS; t++) {
            objective.setCoefficient(kwh[t], -steps.get(t).pricePerKwh());
            siteRows.get(t).setCoefficient(kwh[t], 1);
            peakRows.get(t).setCoefficient(kwh[t], 1);
        }
        for (Instant departure : departures) {
            MPVariable deliveredKwh = solver.makeNumVar(0, needKwh, "");
            MPConstraint sum = solver.makeConstraint(0, 0);
            sum.setCoefficient(deliveredKwh, -1);
            for (int t = 0; t < STEPS; t++) {
                if (steps.get(t).shareWithin(arrival, departure) > 0.5) {
                    sum.setCoefficient(kwh[t], 1);
                }
            }
            MPVariable utility = solver.makeNumVar(0, MPSolver.infinity(), "");
            objective.setCoefficient(utility, UTILITY_WEIGHT / departures.size());
            for (double at : TANGENTS_KWH) {
                MPConstraint tangent = solver.makeConstraint(-MPSolver.infinity(), Math.log1p(at) - at / (1 + at));
                tangent.setCoefficient(utility, 1);
                tangent.setCoefficient(deliveredKwh, -1 / (1 + at));
            }
        }
    }
}
