package dev.highwater.optimizer.published;

import dev.highwater.optimizer.learn.ArrivalGroup;
import dev.highwater.optimizer.learn.Chronicle;
import dev.highwater.optimizer.learn.PastDays;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.state.HistoryDay;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.PastStay;
import dev.highwater.optimizer.tariff.TariffCalendar;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** The average day of each weekday, as twelve groups of arrivals with their mean count, stay and energy. */
final class WeekdayModel {
    static final int BLOCK_HOURS = 2;

    private static final double LONGEST_STAY_HOURS = 24;

    private WeekdayModel() {}

    /** The groups still to come before a moment, which is at most a day away. */
    static List<ArrivalGroup> arrivals(Problem problem, Instant until) {
        TariffCalendar calendar = problem.site().calendar();
        LocalDate today = calendar.day(problem.now());
        List<HistoryDay> past = PastDays.before(today, Chronicle.DAYS_KEPT, problem.history());
        List<ArrivalGroup> groups = new ArrayList<>();
        for (LocalDate day : List.of(today, today.plusDays(1))) {
            List<HistoryDay> alike = alike(past, day, calendar);
            byBlock(alike).forEach((block, stays) -> {
                Instant start = day.atTime(block * BLOCK_HOURS, 0)
                        .atZone(calendar.zone())
                        .toInstant();
                double goneHours = Math.max(0, Hours.between(start, problem.now()));
                Instant arrival = Hours.after(start, (goneHours + BLOCK_HOURS) / 2);
                if (goneHours < BLOCK_HOURS && arrival.isBefore(until)) {
                    groups.add(new ArrivalGroup(
                            arrival,
                            Hours.after(arrival, mean(stays, stay -> Math.min(LONGEST_STAY_HOURS, stay.stayHours()))),
                            (1 - goneHours / BLOCK_HOURS) * stays.size() / alike.size(),
                            mean(stays, PastStay::needKwh)));
                }
            });
        }
        return groups;
    }

    static SortedMap<Integer, List<PastStay>> byBlock(List<HistoryDay> days) {
        return days.stream()
                .flatMap(day -> day.stays().stream())
                .collect(Collectors.groupingBy(
                        stay -> (int) stay.arrivalHour() / BLOCK_HOURS, TreeMap::new, Collectors.toList()));
    }

    /** The same weekday; or, for a holiday or until that weekday has been seen, any day of the same kind. */
    private static List<HistoryDay> alike(List<HistoryDay> past, LocalDate day, TariffCalendar calendar) {
        List<HistoryDay> sameKind = past.stream()
                .filter(each -> calendar.isWorkingDay(each.date()) == calendar.isWorkingDay(day))
                .toList();
        List<HistoryDay> sameWeekday = sameKind.stream()
                .filter(each -> each.date().getDayOfWeek() == day.getDayOfWeek())
                .toList();
        return sameWeekday.isEmpty() ? sameKind : sameWeekday;
    }

    private static double mean(List<PastStay> stays, ToDoubleFunction<PastStay> of) {
        return stays.stream().mapToDouble(of).average().orElse(0);
    }
}
