package dev.highwater.optimizer.learn;

import dev.highwater.optimizer.state.HistoryDay;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;

/** Picks the days to learn from. */
public final class PastDays {
    /** More days than this without a car are taken for an outage or a closure, not for a lull. */
    private static final int LONGEST_LULL_DAYS = 4;

    private PastDays() {}

    /** Up to {@code most} days before today on which the site was in use, quiet ones among them, newest first. */
    public static List<HistoryDay> before(LocalDate today, int most, NavigableMap<LocalDate, HistoryDay> history) {
        List<HistoryDay> days = new ArrayList<>();
        List<HistoryDay> lull = new ArrayList<>();
        for (int back = 1; back <= Chronicle.DAYS_KEPT && days.size() < most; back++) {
            LocalDate date = today.minusDays(back);
            HistoryDay day = history.getOrDefault(date, new HistoryDay(date, List.of(), List.of()));
            if (day.stays().isEmpty()) {
                lull.add(day);
                continue;
            }
            if (lull.size() <= LONGEST_LULL_DAYS) {
                days.addAll(lull);
            }
            lull.clear();
            days.add(day);
        }
        return days.subList(0, Math.min(most, days.size()));
    }
}
