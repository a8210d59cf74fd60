package dev.highwater.optimizer.expected;

import dev.highwater.optimizer.learn.ArrivalGroup;
import dev.highwater.optimizer.lp.LinearProgram;
import dev.highwater.optimizer.lp.Solution;
import dev.highwater.optimizer.output.LoadStep;
import dev.highwater.optimizer.plan.Car;
import dev.highwater.optimizer.plan.Planner;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.Proposal;
import dev.highwater.optimizer.plan.SiteModel;
import dev.highwater.optimizer.plan.Step;
import dev.highwater.optimizer.site.Policy;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.Order;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * Plans for the highest expected worth of energy delivered, less the bill.
 *
 * <p>It is a two-stage stochastic LP. Each car has one variable, its power now. What comes after depends on when it
 * leaves and how much it wants, and is planned for each of those futures, pooled across cars into cohorts. The duals
 * of the cohorts' rows then say what a kWh given to a car now saves later, which ranks the cars for the allocator.
 */
public final class ExpectedValuePlanner implements Planner {
    private static final double ARRIVALS_HOURS = 10;
    private static final double LONGEST_HOURS = 30;

    private record Choice(Car car, int kw, double owedKw, List<Cohorts.Share> shares) {}

    @Override
    public Proposal plan(Problem problem) {
        List<ArrivalGroup> arrivals = problem.forecast().arrivals(ARRIVALS_HOURS).stream()
                .filter(group -> group.cars() >= 0.03)
                .toList();
        List<Step> steps = problem.wideningSteps(horizon(problem, arrivals));
        LinearProgram lp = new LinearProgram();
        SiteModel model = new SiteModel(lp, problem, steps);
        model.payForEnergy(1, 16);
        double blindness = Outlooks.blindness(problem);
        Marks marks = new Marks(lp, model, problem, blindness);

        Cohorts cohorts = new Cohorts(problem, model, steps);
        List<List<Cohorts.Share>> shares =
                problem.cars().stream().map(cohorts::add).toList();
        arrivals.forEach(group -> cohorts.add(group, blindness));
        cohorts.addTo(lp);

        Step first = steps.get(0);
        double owedGain = 2 * marks.dearestKw()
                + first.hours() * 10 * (problem.site().policy().energyValue() + Math.abs(first.pricePerKwh()));

        List<Choice> choices = new ArrayList<>();
        for (int i = 0; i < shares.size(); i++) {
            Car car = problem.cars().get(i);
            Choice choice = new Choice(car, lp.variable(0, car.maxKw(), 0), owedKw(car, problem, first), shares.get(i));
            addFirstStep(lp, model, choice, first.hours(), owedGain);

            choices.add(choice);
        }

        Solution solution = lp.maximise();
        List<LoadStep> loads = model.loads(solution);
        double marginalPrice = first.buildingKw() + loads.get(0).chargingKw() < 0
                ? first.exportPerKwh()
                : first.pricePerKwh()
                        + problem.site().tariff().energy().slopePerKw()
                                * (first.buildingKw() + loads.get(0).chargingKw());
        Ranking ranking = new Ranking(problem.site().policy(), steps, model, solution);
        List<Order> orders = choices.stream()
                .map(choice -> order(choice, solution, marginalPrice, ranking, problem))
                .toList();
        return new Proposal(orders, marks.markKw(first, solution), loads, List.of(), marks.outlook());
    }

    private static void addFirstStep(LinearProgram lp, SiteModel model, Choice choice, double hours, double owedGain) {
        for (Cohorts.Share share : choice.shares()) {
            lp.set(share.cohort().row(), choice.kw(), share.chance() * hours);
            lp.addGain(choice.kw(), share.chance() * hours * share.cohort().worthPerKwh());
        }
        model.addLoad(0, choice.kw(), drawing(choice), choice.car());
        if (choice.owedKw() > 0) {
            int row = lp.rowAtMost(0);
            lp.set(row, lp.variable(0, choice.owedKw(), owedGain), 1);
            lp.set(row, choice.kw(), -1);
        }
    }

    private static double drawing(Choice choice) {
        return choice.shares().stream().mapToDouble(Cohorts.Share::chance).sum();
    }

    private static Order order(
            Choice choice, Solution solution, double marginalPrice, Ranking ranking, Problem problem) {
        Car car = choice.car();
        double savedPerKwh = choice.shares().stream()
                        .mapToDouble(share -> share.chance()
                                * (share.cohort().worthPerKwh()
                                        - solution.dual(share.cohort().row())))
                        .sum()
                / Math.max(drawing(choice), 1e-9);
        double kw = solution.value(choice.kw());
        double owedKw = Math.min(kw, choice.owedKw());
        // Under a price that rises with load, spare current would raise the price for all.
        boolean takesSpare = problem.site().tariff().energy().slopePerKw() == 0 && savedPerKwh > marginalPrice + 1e-6;
        if (car.belief().knowsStay()) {
            return new Order(
                    car.connector(),
                    car.session().id(),
                    kw,
                    owedKw,
                    savedPerKwh,
                    takesSpare,
                    car.session().wish().departure());
        }
        // The LP says whether charging now pays; among the cars for which it does, the rank says who goes first.
        double rank = ranking.rank(car, savedPerKwh);
        return new Order(car.connector(), car.session().id(), takesSpare ? owedKw : kw, owedKw, rank, takesSpare, null);
    }

    /**
     * The power that a car must get now whatever it costs: a boost, or the minimum that every driver is promised.
     * A car whose departure is known need only have that minimum by then.
     */
    private static double owedKw(Car car, Problem problem, Step first) {
        if (car.session().wish().boost()) {
            return car.maxKw();
        }
        Policy policy = problem.site().policy();
        double owedKwh = policy.minimumKwh() - car.takenKwh();
        if (car.belief().knowsNeed()) {
            owedKwh = Math.min(owedKwh, car.belief().meanNeedKwh());
        }
        double kw;
        if (car.belief().knowsStay()) {
            double hoursNow = Math.min(first.hours(), car.belief().medianStayHours());
            kw = (owedKwh - car.maxKw() * (car.belief().medianStayHours() - hoursNow)) / hoursNow;
        } else {
            kw = owedKwh
                    / Math.max(
                            first.hours(),
                            Hours.between(problem.now(), car.session().arrival().plus(policy.minimumWithin())));
        }
        return kw < 0.01 ? 0 : Math.min(kw, car.maxKw());
    }

    private static Instant horizon(Problem problem, List<ArrivalGroup> arrivals) {
        double carsHours = problem.cars().stream()
                .mapToDouble(car -> car.belief().stayHours(0.94)[0])
                .max()
                .orElse(0);
        double arrivalsHours = arrivals.stream()
                .mapToDouble(group -> Hours.between(problem.now(), group.departure()))
                .max()
                .orElse(0);
        // Cars that come after the last of these has left can only crowd them out by being put off themselves.
        return Hours.after(
                problem.now(), Math.min(LONGEST_HOURS, Math.max(carsHours, Math.min(arrivalsHours, carsHours + 12))));
    }
}
