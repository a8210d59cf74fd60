package dev.highwater.optimizer.tariff;

import dev.highwater.optimizer.check.Require;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Which period applies, as twelve months of 48 half hours, for working days and for other days. */
public record Schedule(List<List<Integer>> weekday, List<List<Integer>> weekend) {
    public static final int HALF_HOURS = 48;
    public static final Schedule ONE_PERIOD = daily(Collections.nCopies(HALF_HOURS, 0));

    public Schedule {
        weekday = checked(weekday);
        weekend = checked(weekend);
    }

    /** The same 48 half hours on every day of the year. */
    public static Schedule daily(List<Integer> periods) {
        return new Schedule(Collections.nCopies(12, periods), Collections.nCopies(12, periods));
    }

    public int periodAt(LocalDateTime time, boolean workingDay) {
        return (workingDay ? weekday : weekend)
                .get(time.getMonthValue() - 1)
                .get(time.getHour() * 2 + time.getMinute() / 30);
    }

    int highestPeriod() {
        return Stream.concat(weekday.stream(), weekend.stream())
                .mapToInt(Collections::max)
                .max()
                .orElse(0);
    }

    private static List<List<Integer>> checked(List<List<Integer>> months) {
        Require.that(months.size() == 12, "a schedule needs 12 months, not " + months.size());
        for (List<Integer> month : months) {
            Require.that(month.size() == HALF_HOURS, "a schedule needs 48 half hours a day, not " + month.size());
            Require.that(Collections.min(month) >= 0, "a schedule's periods count from 0");
        }
        return months.stream().map(List::copyOf).toList();
    }
}
