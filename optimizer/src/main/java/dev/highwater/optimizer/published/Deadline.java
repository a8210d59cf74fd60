package dev.highwater.optimizer.published;

import dev.highwater.optimizer.plan.Car;
import dev.highwater.optimizer.plan.Step;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.Order;
import java.time.Instant;
import java.util.List;

/**
 * A departure and a need, for the papers that take both as given. Where the controller only has beliefs, the need is
 * the mean and the departure is on the early side.
 */
record Deadline(Car car, Instant departure, double needKwh) {
    /** The chance that the car leaves before its deadline. */
    private static final double EARLY = 0.2;

    private static final double LEAST_HOURS = 1.0 / 3600;
    private static final double MOST_HOURS = 48;

    static Deadline of(Car car, Instant now) {
        double hours = Math.max(LEAST_HOURS, car.belief().stayHours(EARLY)[0]);
        // A car that stays for days is given its share of the need in the time that the plan covers.
        double planned = Math.min(hours, MOST_HOURS);
        double needKwh = Math.min(car.belief().meanNeedKwh(), car.maxKw() * hours);
        return new Deadline(car, Hours.after(now, planned), needKwh * planned / hours);
    }

    /** When limits bite, the car that leaves first is served first. */
    Order order(double kw, double owedKw, boolean takesSpare, Instant now) {
        return new Order(
                car.connector(),
                car.session().id(),
                kw,
                owedKw,
                -Hours.between(now, departure),
                takesSpare,
                car.belief().knowsStay() ? car.session().wish().departure() : null);
    }

    /** The most that the site could draw, which bounds what a kWh can cost in a sum of squares. */
    static double highestKw(List<Step> steps) {
        return steps.stream()
                .mapToDouble(step -> Math.abs(step.buildingKw()) + step.capKw())
                .reduce(1, Math::max);
    }
}
