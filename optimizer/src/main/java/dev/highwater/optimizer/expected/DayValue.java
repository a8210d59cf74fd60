package dev.highwater.optimizer.expected;

import dev.highwater.optimizer.plan.Charge;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.HistoryDay;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.MarkOutlook;
import dev.highwater.optimizer.state.PastStay;
import dev.highwater.optimizer.tariff.TariffCalendar;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a day of one kind would earn under given marks, on the coming days' tariff, averaged over past days. */
final class DayValue {
    private static final double HALF_LIFE_DAYS = 14;

    /** A busier day is thinned to this many stays, each standing for several. */
    private static final int MOST_STAYS = 120;

    /** The share of a stay's idle time that is lost by not knowing when it ends. */
    private static final double LOST_SLACK = 0.2;

    private record Day(double weight, List<DayFlow.Stay> stays, List<Double> buildingKw) {}

    private final boolean workingDay;
    private final double limitKw;
    private final List<Charge> charges;
    private final List<Day> days = new ArrayList<>();
    private final List<List<String>> chargeIds = new ArrayList<>();

    /** Slots by what a kWh earns in them, the best first; those that earn nothing are left out. */
    private final NavigableMap<Double, List<Integer>> slotsByMargin = new TreeMap<>(Comparator.reverseOrder());

    /** {@code blindness}: 0 where departures are known and 1 where none is: a blind controller needs more room. */
    DayValue(Problem problem, List<HistoryDay> past, boolean workingDay, double blindness) {
        this.workingDay = workingDay;
        Site site = problem.site();
        TariffCalendar calendar = site.calendar();
        limitKw = site.limitKw();
        charges = problem.charges();
        LocalDate model = modelDay(calendar, problem.now(), workingDay);
        for (int slot = 0; slot < DayFlow.SLOTS; slot++) {
            Instant time = model.atStartOfDay()
                    .plusMinutes(30L * slot)
                    .atZone(site.zone())
                    .toInstant();
            chargeIds.add(calendar.chargesAt(time));
            double margin = Worth.ofKwh(site.policy(), blindness)
                    - calendar.importPrice(time, problem.ledger().periodKwh(), null);
            if (margin > 0) {
                slotsByMargin.computeIfAbsent(margin, key -> new ArrayList<>()).add(slot);
            }
        }
        double maxKw = site.chargers().stream()
                .mapToDouble(Charger::maxKw)
                .average()
                .orElse(site.chargerDefaults().maxKw());
        for (HistoryDay day : past) {
            if (calendar.isWorkingDay(day.date()) == workingDay) {
                double weight = Math.pow(
                        0.5,
                        (calendar.day(problem.now()).toEpochDay() - day.date().toEpochDay()) / HALF_LIFE_DAYS);
                days.add(new Day(weight, stays(day, maxKw, blindness), buildingKw(day, problem, calendar)));
            }
        }
    }

    /** The plane that touches the day's value at these marks. The value is concave, so it lies nowhere above it. */
    MarkOutlook.Cut cutAt(double[] marksKw) {
        double totalWeight = days.stream().mapToDouble(Day::weight).sum();
        double value = 0;
        double[] slopes = new double[marksKw.length];
        int[] lowest = IntStream.range(0, DayFlow.SLOTS)
                .map(slot -> lowestMark(slot, marksKw))
                .toArray();
        for (Day day : days) {
            DayFlow flow = new DayFlow(day.stays());
            // Each margin's step down to the next is earned by all energy delivered at that margin or better.
            for (Map.Entry<Double, List<Integer>> level : slotsByMargin.entrySet()) {
                for (int slot : level.getValue()) {
                    double siteKw = lowest[slot] < 0 ? limitKw : marksKw[lowest[slot]];
                    flow.open(slot, (siteKw - day.buildingKw().get(slot)) * DayFlow.SLOT_HOURS);
                }
                double gain = day.weight()
                        / totalWeight
                        * (level.getKey() - Objects.requireNonNullElse(slotsByMargin.higherKey(level.getKey()), 0.0));
                value += gain * flow.fill();
                for (int slot = 0; slot < DayFlow.SLOTS; slot++) {
                    if (flow.binds(slot) && lowest[slot] >= 0) {
                        slopes[lowest[slot]] += gain * DayFlow.SLOT_HOURS;
                        value += gain
                                * DayFlow.SLOT_HOURS
                                * Math.min(
                                        0,
                                        marksKw[lowest[slot]] - day.buildingKw().get(slot));
                    }
                }
            }
        }
        for (int k = 0; k < slopes.length; k++) {
            value -= slopes[k] * marksKw[k];
        }
        return new MarkOutlook.Cut(
                workingDay, value, Arrays.stream(slopes).boxed().toList());
    }

    /** The building's own peak under a charge on each past day of this kind. */
    Stream<Double> buildingPeaksKw(String chargeId) {
        return days.stream()
                .map(day -> IntStream.range(0, DayFlow.SLOTS)
                        .filter(slot -> chargeIds.get(slot).contains(chargeId))
                        .mapToDouble(day.buildingKw()::get)
                        .max()
                        .orElse(0));
    }

    /** The charge whose mark caps a slot; -1 when the site's limit does. */
    private int lowestMark(int slot, double[] marksKw) {
        int lowest = -1;
        for (int k = 0; k < marksKw.length; k++) {
            if (chargeIds.get(slot).contains(charges.get(k).id())
                    && marksKw[k] < (lowest < 0 ? limitKw : marksKw[lowest])) {
                lowest = k;
            }
        }
        return lowest;
    }

    private static List<DayFlow.Stay> stays(HistoryDay day, double maxKw, double blindness) {
        int every = 1 + day.stays().size() / (MOST_STAYS + 1);
        List<PastStay> sorted = day.stays().stream()
                .sorted(Comparator.comparingDouble(stay -> stay.arrivalHour() + stay.stayHours()))
                .toList();
        List<DayFlow.Stay> stays = new ArrayList<>();
        for (int i = every / 2; i < sorted.size(); i += every) {
            PastStay stay = sorted.get(i);
            double slackHours = Math.max(0, Math.min(24, stay.stayHours()) - stay.needKwh() / maxKw);
            double hours = Math.min(24, stay.stayHours()) - blindness * LOST_SLACK * slackHours;
            stays.add(new DayFlow.Stay(stay.arrivalHour(), hours, every * maxKw, every * (double) stay.needKwh()));
        }
        return stays;
    }

    /** Half hours that were not measured take the forecast for that time of day. */
    private static List<Double> buildingKw(HistoryDay day, Problem problem, TariffCalendar calendar) {
        Double[] kw = new Double[DayFlow.SLOTS];
        for (HistoryDay.QuarterLoad load : day.loads()) {
            int slot = load.quarter() / 2;
            kw[slot] = kw[slot] == null ? load.kw() : (kw[slot] + load.kw()) / 2;
        }
        Instant tomorrow = calendar.startOf(calendar.day(problem.now()).plusDays(1));
        return IntStream.range(0, kw.length)
                .mapToObj(slot -> kw[slot] != null
                        ? kw[slot]
                        : Double.valueOf(
                                problem.forecast().buildingKw(Hours.after(tomorrow, slot * DayFlow.SLOT_HOURS))))
                .toList();
    }

    /** A day of this kind in the middle of the billing period. */
    private static LocalDate modelDay(TariffCalendar calendar, Instant now, boolean workingDay) {
        LocalDate middle = calendar.day(calendar.billingPeriod(now).start()).plusDays(12);
        return middle.datesUntil(middle.plusDays(14))
                .filter(day -> calendar.isWorkingDay(day) == workingDay)
                .findFirst()
                .orElse(middle);
    }
}
