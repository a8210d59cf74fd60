package dev.highwater.optimizer.published;

import dev.highwater.optimizer.learn.Belief;
import dev.highwater.optimizer.plan.Car;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.state.HistoryDay;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.PastStay;
import dev.highwater.optimizer.state.Session;
import dev.highwater.optimizer.tariff.TariffCalendar;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Each car's possible departures. They depend only on what was known as it plugged in, and are dropped as they pass.
 * They are evenly spaced quantiles, not random draws, so a plan needs no seed and is the same after a failover.
 */
final class Departures {
    /** With fewer past stays than this to go by, the controller's general belief is used. */
    private static final int FEWEST_STAYS = 10;

    /** A stated departure is judged by this share of past ones, those of the most similar length. */
    private static final double NEIGHBOURS = 0.2;

    private final Problem problem;
    private final TariffCalendar calendar;
    private final double[] probabilities;
    private final Map<LocalDate, Past> byArrivalDay = new HashMap<>();

    /** Stays on days like the day of arrival by block, and all that came with a stated departure by its length. */
    private record Past(Map<Integer, List<PastStay>> byBlock, List<PastStay> stated) {}

    Departures(Problem problem) {
        this.problem = problem;
        calendar = problem.site().calendar();
        probabilities = Belief.evenly(problem.site().policy().mpc().scenarios());
    }

    /** Hours from now, rising; never empty. */
    double[] hoursLeft(Car car) {
        if (car.belief().knowsStay()) {
            return car.belief().stayHours(0.5);
        }
        double[] stays = likeStays(car.session());
        double goneHours = Hours.between(car.session().arrival(), problem.now());
        double[] left = stays.length < FEWEST_STAYS
                ? new double[0]
                : Arrays.stream(probabilities)
                        .map(probability -> stays[(int) (probability * stays.length)] - goneHours)
                        .filter(hours -> hours > 0)
                        .toArray();
        return left.length > 0 ? left : car.belief().stayHours(probabilities);
    }

    /** Whole stays, rising: the driver's word with the errors of past ones, or those that began at this hour. */
    private double[] likeStays(Session session) {
        Past past = byArrivalDay.computeIfAbsent(calendar.day(session.arrival()), this::before);
        Instant stated = session.wish().departure();
        if (stated == null) {
            int block = (int) calendar.hourOfDay(session.arrival()) / WeekdayModel.BLOCK_HOURS;
            return past.byBlock().getOrDefault(block, List.of()).stream()
                    .mapToDouble(PastStay::stayHours)
                    .sorted()
                    .toArray();
        }
        double statedHours = Hours.between(session.arrival(), stated);
        List<PastStay> all = past.stated();
        int count = Math.min(all.size(), Math.max(FEWEST_STAYS, (int) (NEIGHBOURS * all.size())));
        int first = 0;
        while (first + count < all.size()
                && all.get(first + count).statedHours() - statedHours
                        <= statedHours - all.get(first).statedHours()) {
            first++;
        }
        return all.subList(first, first + count).stream()
                .mapToDouble(stay -> statedHours + stay.stayHours() - stay.statedHours())
                .sorted()
                .toArray();
    }

    private Past before(LocalDate day) {
        Collection<HistoryDay> days = problem.history().headMap(day, false).values();
        return new Past(
                WeekdayModel.byBlock(days.stream()
                        .filter(each -> calendar.isWorkingDay(each.date()) == calendar.isWorkingDay(day))
                        .toList()),
                days.stream()
                        .flatMap(each -> each.stays().stream())
                        .filter(stay -> stay.statedHours() > 0)
                        .sorted(Comparator.comparingDouble(PastStay::statedHours))
                        .toList());
    }
}
