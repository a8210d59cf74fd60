package dev.highwater.optimizer.published;

import dev.highwater.optimizer.lp.LinearProgram;
import dev.highwater.optimizer.plan.Car;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.SiteModel;
import dev.highwater.optimizer.plan.Step;
import dev.highwater.optimizer.site.MpcSettings;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.tariff.Tiers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The weighted terms and the rules of {@code scenario-mpc}. Equations are those of the framework paper. */
final class MpcTerms {
    /** Each straight piece of a logarithm ends this many times as far out as it starts. */
    private static final double LOG_PIECE = 1.2;

    private static final int SITE_PIECES = 48;
    private static final int TIE_PIECES = 8;
    private static final int CAR_PIECES = 16;

    /** The papers square kWh per quarter hour: kW squared, times hours, times this. */
    private static final double SQUARE = 0.25;

    /** A square that changes what a kWh earns by less than this share is lost in the solver's tolerances. */
    private static final double VISIBLE = 1e-6;

    private static final Duration FIRST_HOUR = Duration.ofHours(1);
    private static final double DAY_HOURS = 24;

    final List<Promise> firstHours = new ArrayList<>();
    final List<Promise> minimums = new ArrayList<>();

    private final LinearProgram lp;
    private final Problem problem;
    private final List<Step> steps;
    private final MpcSettings settings;
    private final MpcSettings.Weights weights;
    private final double highestKw;

    /** More than any one kWh can earn or cost. */
    private final double mustGain;

    MpcTerms(LinearProgram lp, Problem problem, List<Step> steps) {
        this.lp = lp;
        this.problem = problem;
        this.steps = steps;
        settings = problem.site().policy().mpc();
        weights = settings.weights();
        highestKw = Deadline.highestKw(steps);
        double dearestKwh = problem.site().policy().revenuePerKwh()
                + problem.site().tariff().energy().slopePerKw() * highestKw
                + steps.stream()
                        .mapToDouble(step -> Math.abs(step.pricePerKwh()))
                        .max()
                        .orElse(0);
        double dearestKw = problem.charges().stream()
                .mapToDouble(charge -> charge.rates().tiers().stream()
                        .mapToDouble(Tiers.Tier::rate)
                        .max()
                        .orElse(0))
                .sum();
        double priority = problem.cars().stream().mapToDouble(Car::priority).reduce(1, Math::max);
        mustGain = 1
                + 2
                        * (weights.ownerUtility() * priority
                                + weights.quickCharge()
                                + weights.energyDemand()
                                + weights.profit() * dearestKwh
                                + weights.demandCharge() * dearestKw / Hours.of(Problem.INTERVAL)
                                + (weights.flattening() + weights.equalSharing()) * highestKw);
    }

    /** The cost of energy (4) and flattening (8). The presets' tiny weight is raised until it breaks ties. */
    void addSite(SiteModel model) {
        model.payForEnergy(weights.profit(), SITE_PIECES);
        if (weights.flattening() > 0) {
            double least = VISIBLE * mustGain / highestKw;
            for (int t = 0; t < steps.size(); t++) {
                model.payForSquare(
                        t,
                        Math.max(weights.flattening(), least)
                                * SQUARE
                                * steps.get(t).hours(),
                        weights.flattening() > least ? SITE_PIECES : TIE_PIECES);
            }
        }
    }

    void add(Customer customer, Power power, boolean present) {
        power.drawAtMost(customer.needKwh());
        addLinear(customer, power);
        if (weights.ownerUtility() > 0) {
            addUtility(customer, power);
        }
        if (weights.equalSharing() * customer.maxKw() > VISIBLE * mustGain) {
            addEqualSharing(customer, power);
        }
        // Cars of the model keep room for their rules, but give way to real ones and cause no note.
        double gain = present ? 2 * mustGain : mustGain * customer.cars();
        List<Promise> hour = promiseFirstHour(customer, power, gain);
        List<Promise> minimum = promiseMinimum(customer, power, gain);
        if (present) {
            firstHours.addAll(hour);
            minimums.addAll(minimum);
        }
    }

    /** Quick charge (3), revenue (4) and energy demand (10), each in the scenarios in which the car is still there. */
    private void addLinear(Customer customer, Power power) {
        power.forEach((t, kw) -> {
            Step step = steps.get(t);
            double hours = customer.departures().stream()
                    .mapToDouble(departure -> power.hours(t, departure))
                    .average()
                    .orElse(0);
            double earliness = Math.max(0, 1 - Hours.between(problem.now(), step.start()) / DAY_HOURS);
            double gain = weights.quickCharge() * earliness
                    + weights.profit() * problem.site().policy().revenuePerKwh()
                    + weights.energyDemand();
            // The site model bills the whole load, but a car that has left buys nothing.
            double refund = weights.profit() * step.pricePerKwh() * (power.hours(t) - hours);
            lp.addGain(kw, customer.cars() * (gain * hours + refund));
        });
    }

    /** Owner utility (2), once for each scenario. Scenarios that end in one step are taken together. */
    private void addUtility(Customer customer, Power power) {
        Map<Long, List<Instant>> byStep = customer.departures().stream()
                .collect(Collectors.groupingBy(
                        departure -> steps.stream()
                                .filter(step -> step.end().isBefore(departure))
                                .count(),
                        TreeMap::new,
                        Collectors.toList()));
        for (List<Instant> alike : byStep.values()) {
            double hours = alike.stream()
                    .mapToDouble(departure -> Hours.between(problem.now(), departure))
                    .average()
                    .orElse(0);
            double weight = weights.ownerUtility()
                    * customer.priority()
                    * customer.cars()
                    * alike.size()
                    / customer.departures().size();
            int row = lp.rowAtMost(0);
            power.addEnergy(row, Hours.after(problem.now(), hours), -1);
            double from = 1 + Math.max(0, customer.takenKwh());
            double last = from + Math.min(customer.needKwh(), customer.maxKw() * hours);
            while (from < last - 1e-6) {
                double to = Math.min(last, from * LOG_PIECE);
                lp.set(row, lp.variable(0, to - from, weight * StrictMath.log(to / from) / (to - from)), 1);
                from = to;
            }
        }
    }

    /** Equal sharing (9). */
    private void addEqualSharing(Customer customer, Power power) {
        double widthKw = customer.maxKw() / CAR_PIECES;
        power.forEach((t, kw) -> {
            double weight = weights.equalSharing() * SQUARE * customer.cars() * power.hours(t);
            int row = lp.row(0, 0);
            lp.set(row, kw, -1);
            for (int piece = 0; piece < CAR_PIECES; piece++) {
                lp.set(row, lp.variable(0, widthKw, -2 * weight * widthKw * (piece + 0.5)), 1);
            }
        });
    }

    private List<Promise> promiseFirstHour(Customer customer, Power power, double gain) {
        List<Promise> promises = new ArrayList<>();
        Instant end = customer.arrival().plus(FIRST_HOUR);
        double[] leftKwh = {customer.needKwh()};
        power.forEach((t, kw) -> {
            // The step that is carried out keeps the full rate even if the hour ends within it.
            double share = t == 0 && end.isAfter(problem.now()) ? 1 : power.hours(t, end) / power.hours(t);
            double leastKw =
                    Math.min(settings.firstHourShare() * customer.maxKw() * share, leftKwh[0] / power.hours(t));
            if (leastKw > 1e-6) {
                // The first step may be seconds long, and must outweigh a demand charge all the same.
                double stretch = Math.max(1, Hours.of(Problem.INTERVAL) / power.hours(t));
                promises.add(power.promisePower(t, leastKw, gain * stretch));
                leftKwh[0] -= leastKw * power.hours(t);
            }
        });
        return promises;
    }

    /** The minimum holds in every scenario if it holds in the shortest. */
    private List<Promise> promiseMinimum(Customer customer, Power power, double gain) {
        double kwh = Math.min(settings.minimumKwh() - customer.takenKwh(), customer.needKwh());
        return kwh > 0 ? List.of(power.promiseEnergy(kwh, customer.departures().get(0), gain)) : List.of();
    }
}
