package dev.highwater.optimizer.published;

import dev.highwater.optimizer.learn.ArrivalGroup;
import dev.highwater.optimizer.plan.Car;
import dev.highwater.optimizer.state.Hours;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/**
 * A car as {@code scenario-mpc} sees it, or a group of cars from the model of the day.
 *
 * @param departures the equally likely ones, rising
 * @param needKwh what it will take at most from here on
 */
record Customer(
        double cars,
        Instant arrival,
        List<Instant> departures,
        double takenKwh,
        double needKwh,
        double maxKw,
        double priority) {
    private static final double LEAST_HOURS = 1.0 / 3600;

    /** With no word from the driver, a car is offered up to this quantile of what such cars take. */
    private static final double GENEROUS = 0.75;

    static Customer of(Car car, double[] hoursLeft, Instant now, double mostHours) {
        List<Instant> departures = Arrays.stream(hoursLeft)
                .mapToObj(hours -> Hours.after(now, Math.max(LEAST_HOURS, Math.min(hours, mostHours))))
                .toList();
        return new Customer(
                1, car.session().arrival(), departures, car.takenKwh(), need(car), car.maxKw(), car.priority());
    }

    static Customer of(ArrivalGroup group, double maxKw) {
        return new Customer(
                group.cars(), group.arrival(), List.of(group.departure()), 0, group.needKwhEach(), maxKw, 1);
    }

    Instant lastDeparture() {
        return departures.get(departures.size() - 1);
    }

    private static double need(Car car) {
        Double statedKwh = car.session().wish().energyKwh();
        double leftKwh =
                statedKwh == null ? 0 : statedKwh / car.socket().charger().efficiency() - car.takenKwh();
        return leftKwh > 0 && !car.belief().knowsNeed() ? leftKwh : car.belief().needKwh(GENEROUS)[0];
    }
}
