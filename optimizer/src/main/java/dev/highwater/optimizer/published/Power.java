package dev.highwater.optimizer.published;

import dev.highwater.optimizer.learn.ArrivalGroup;
import dev.highwater.optimizer.lp.LinearProgram;
import dev.highwater.optimizer.lp.Solution;
import dev.highwater.optimizer.plan.Car;
import dev.highwater.optimizer.plan.SiteModel;
import dev.highwater.optimizer.plan.Step;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** The variables of one car, or of several alike that are still to come: the kW that each draws while it is there. */
final class Power {
    private final LinearProgram lp;
    private final List<Step> steps;
    private final Instant arrival;
    private final Instant departure;

    /** By step, for the steps that the stay touches. */
    private final SortedMap<Integer, Integer> variables = new TreeMap<>();

    private Power(LinearProgram lp, List<Step> steps, Instant arrival, Instant departure, double maxKw) {
        this.lp = lp;
        this.steps = steps;
        this.arrival = arrival;
        this.departure = departure;
        for (int t = 0; t < steps.size(); t++) {
            if (share(t) > 0) {
                variables.put(t, lp.variable(0, maxKw, 0));
            }
        }
    }

    static Power of(LinearProgram lp, SiteModel model, List<Step> steps, Car car, Instant departure) {
        Power power = new Power(lp, steps, steps.get(0).start(), departure, car.maxKw());
        power.variables.forEach((t, kw) -> model.addLoad(t, kw, power.share(t), car));
        return power;
    }

    static Power of(LinearProgram lp, SiteModel model, List<Step> steps, ArrivalGroup group, double maxKw) {
        Power power = new Power(lp, steps, group.arrival(), group.departure(), maxKw);
        power.variables.forEach((t, kw) -> model.addLoad(t, kw, group.cars() * power.share(t)));
        return power;
    }

    /** Each step's index and variable. */
    void forEach(BiConsumer<Integer, Integer> action) {
        variables.forEach(action);
    }

    /** How long the car is there in a step, counting no further than {@code until}. */
    double hours(int step, Instant until) {
        return steps.get(step).hours()
                * steps.get(step).shareWithin(arrival, until.isBefore(departure) ? until : departure);
    }

    double hours(int step) {
        return hours(step, departure);
    }

    /** Adds the kWh drawn until a moment, times a factor, to a row. */
    void addEnergy(int row, Instant until, double factor) {
        variables.forEach((t, kw) -> {
            if (hours(t, until) > 0) {
                lp.set(row, kw, factor * hours(t, until));
            }
        });
    }

    void drawAtMost(double kwh) {
        addEnergy(lp.rowAtMost(kwh), departure, 1);
    }

    /** Earns so much for each kWh. */
    void reward(double gainPerKwh) {
        variables.forEach((t, kw) -> lp.addGain(kw, gainPerKwh * hours(t)));
    }

    /** Asks for some energy by a moment, without making the program infeasible. */
    Promise promiseEnergy(double kwh, Instant until, double gainPerKwh) {
        int row = lp.rowAtMost(0);
        addEnergy(row, until, -1);
        return Promise.in(lp, row, kwh, gainPerKwh);
    }

    /** Likewise for a power in one step. */
    Promise promisePower(int step, double kw, double gainPerKwh) {
        int row = lp.rowAtMost(0);
        lp.set(row, Objects.requireNonNull(variables.get(step)), -1);
        return Promise.in(lp, row, kw, gainPerKwh * hours(step));
    }

    double kwNow(Solution solution) {
        Integer kw = variables.get(0);
        return kw == null ? 0 : Math.max(0, solution.value(kw));
    }

    private double share(int step) {
        return steps.get(step).shareWithin(arrival, departure);
    }
}
