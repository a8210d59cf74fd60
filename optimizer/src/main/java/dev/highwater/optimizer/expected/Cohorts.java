package dev.highwater.optimizer.expected;

import dev.highwater.optimizer.learn.ArrivalGroup;
import dev.highwater.optimizer.learn.Belief;
import dev.highwater.optimizer.lp.LinearProgram;
import dev.highwater.optimizer.plan.Car;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.SiteModel;
import dev.highwater.optimizer.plan.Step;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.Hours;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Sorts the possible futures of every car into cohorts. */
final class Cohorts {
    /** Futures are alike in need when their hours at full power fall between the same two of these. */
    private static final double[] NEED_HOURS = {0.35, 0.8, 1.4, 2.2, 3.3, 5, 8};

    /** A cohort, and the chance that a car is in it and still takes current through the first step. */
    record Share(Cohort cohort, double chance) {}

    private record Key(int leavesAtStep, int needClass, Kind kind) {}

    /** Measured figures all differ a little, so cars within a tenth of each other are of one kind. */
    private record Kind(double priority, List<Integer> rows, long ampsClass, long reserveClass) {
        static Kind of(Car car, List<Integer> rows) {
            return new Kind(
                    car.priority(),
                    rows,
                    rows.isEmpty() ? 0 : Math.round(10 * Math.log(car.kwPerAmp())),
                    Math.round(10 * Math.log(car.reservedPerKw())));
        }
    }

    private final Problem problem;
    private final SiteModel model;
    private final List<Step> steps;
    private final Map<Key, Cohort> pooled = new HashMap<>();
    private final List<Cohort> all = new ArrayList<>();
    private final double[] stayChances;
    private final double[] needChances;

    Cohorts(Problem problem, SiteModel model, List<Step> steps) {
        this.problem = problem;
        this.model = model;
        this.steps = steps;
        // Cars on different circuits cannot be pooled, so many tight circuits get fewer futures each.
        boolean coarse = problem.cars().stream()
                        .map(car -> model.tightRows(car).boxed().toList())
                        .distinct()
                        .count()
                > 4;
        stayChances = Belief.evenly(coarse ? 3 : 16);
        needChances = Belief.evenly(coarse ? 2 : 6);
    }

    List<Share> add(Car car) {
        Belief belief = car.belief();
        double[] stays = belief.knowsStay() ? belief.stayHours(0.5) : belief.stayHours(stayChances);
        double[] needs = belief.knowsNeed() ? belief.needKwh(0.5) : belief.needKwh(needChances);
        double chance = 1.0 / (stays.length * needs.length);
        double firstHours = steps.get(0).hours();
        double worthPerKwh = car.priority() * Worth.ofKwh(problem.site().policy(), belief.knowsStay() ? 0 : 1);
        Kind kind = Kind.of(car, model.tightRows(car).boxed().toList());
        Map<Cohort, Double> shares = new LinkedHashMap<>();
        for (double stayHours : stays) {
            for (double needKwh : needs) {
                double usableKwh = Math.min(needKwh, car.maxKw() * stayHours);
                Cohort cohort = belief.knowsStay()
                        ? own(Hours.after(problem.now(), stayHours), car)
                        : pooled(stayHours, usableKwh, kind, car);
                double drawing = Math.min(1, stayHours / firstHours);
                if (!belief.knowsStay() || !belief.knowsNeed()) {
                    drawing = Math.min(drawing, usableKwh / (car.maxKw() * firstHours));
                }
                cohort.add(
                        chance,
                        car.maxKw(),
                        usableKwh,
                        worthPerKwh,
                        belief.knowsStay() ? 0 : Worth.nearness(car, needKwh));
                shares.merge(cohort, chance * drawing, Double::sum);
            }
        }
        return shares.entrySet().stream()
                .map(share -> new Share(share.getKey(), share.getValue()))
                .toList();
    }

    void add(ArrivalGroup group, double blindness) {
        Site site = problem.site();
        Cohort cohort = new Cohort(group.arrival(), group.departure(), blindness < 0.5, null);
        cohort.add(
                group.cars(),
                site.chargerDefaults().maxKw(),
                group.needKwhEach(),
                Worth.ofKwh(site.policy(), blindness),
                0);
        all.add(cohort);
    }

    void addTo(LinearProgram lp) {
        all.forEach(cohort -> cohort.addTo(lp, model, steps));
    }

    private Cohort own(Instant departure, Car car) {
        Cohort cohort = new Cohort(problem.now(), departure, true, car);
        all.add(cohort);
        return cohort;
    }

    private Cohort pooled(double stayHours, double needKwh, Kind kind, Car car) {
        Instant departure = Hours.after(problem.now(), stayHours);
        int last = 0;
        while (last + 1 < steps.size() && steps.get(last + 1).shareWithin(problem.now(), departure) >= 0.5) {
            last++;
        }
        int needClass = Math.abs(Arrays.binarySearch(NEED_HOURS, needKwh / car.maxKw()) + 1);
        Instant until = steps.get(last).end();
        return pooled.computeIfAbsent(new Key(last, needClass, kind), key -> {
            Cohort cohort = new Cohort(problem.now(), until, false, car);
            all.add(cohort);
            return cohort;
        });
    }
}
