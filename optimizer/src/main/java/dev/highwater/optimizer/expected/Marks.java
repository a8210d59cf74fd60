package dev.highwater.optimizer.expected;

import dev.highwater.optimizer.lp.LinearProgram;
import dev.highwater.optimizer.lp.Solution;
import dev.highwater.optimizer.plan.Charge;
import dev.highwater.optimizer.plan.MarkCost;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.SiteModel;
import dev.highwater.optimizer.plan.Step;
import dev.highwater.optimizer.state.MarkOutlook;
import dev.highwater.optimizer.tariff.TariffCalendar;
import dev.highwater.optimizer.tariff.Tiers;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The demand marks of one plan. A higher mark costs its demand charge once, and earns on every day left in the
 * billing period what it would have earned on past days.
 */
final class Marks {
    /** With no history, today is taken to stand for this many days. */
    private static final double DAYS_LIKE_TODAY = 16;

    /** How fast that gives way to the outlook as days are seen, where drivers say what they need. */
    private static final double DOUBT_DECAY = 1.7;

    /** Slower where they do not: the needs of cars that left unfinished were only guessed. */
    private static final double BLIND_DOUBT_DECAY = 0.9;

    /** The outlook counts half after this many weeks, and fully after the next number. */
    private static final double HALF_TRUST_WEEKS = 0.2;

    private static final double FULL_TRUST_WEEKS = 3;

    /** Today is a sample of the days to come too, so a shortfall now raises the mark before history shows it. */
    private static final double TODAYS_SHARE = 0.05;

    private final List<Charge> charges;
    private final int[] variables;
    private final @Nullable MarkOutlook outlook;

    Marks(LinearProgram lp, SiteModel model, Problem problem, double blindness) {
        charges = problem.charges();
        variables = new int[charges.size()];
        outlook = charges.isEmpty() ? null : Outlooks.current(problem, blindness);
        if (outlook == null) {
            return;
        }
        TariffCalendar calendar = problem.site().calendar();
        List<LocalDate> daysLeft = calendar.day(problem.now())
                .plusDays(1)
                .datesUntil(calendar.day(calendar.billingPeriod(problem.now()).end()))
                .toList();
        double workingDaysLeft =
                (double) daysLeft.stream().filter(calendar::isWorkingDay).count();
        int otherDaysSeen = outlook.daysSeen() - outlook.workingDaysSeen();
        double decay = DOUBT_DECAY + (BLIND_DOUBT_DECAY - DOUBT_DECAY) * blindness;
        // A quiet weekend says nothing of the Monday after it.
        double doubt = calendar.isWorkingDay(calendar.day(problem.now()))
                ? doubt(outlook.workingDaysSeen(), 5, decay)
                : Math.max(doubt(outlook.daysSeen(), 7, decay), doubt(otherDaysSeen, 2, decay) * 2 / 7);
        double weight = 1 / (1 + doubt * DAYS_LIKE_TODAY + TODAYS_SHARE * daysLeft.size());
        for (int k = 0; k < variables.length; k++) {
            variables[k] = MarkCost.add(
                    lp, charges.get(k), weight, outlook.marks().get(k).buildingPeaksKw(), daysLeft.size());
            model.keepUnder(charges.get(k), variables[k]);
        }
        Outlooks.addValue(
                lp,
                outlook.cuts(),
                variables,
                weight * trust(outlook.workingDaysSeen(), 5) * workingDaysLeft,
                weight * trust(otherDaysSeen, 2) * (daysLeft.size() - workingDaysLeft));
    }

    private static double doubt(int daysSeen, int daysPerWeek, double decay) {
        return Math.pow(1 + daysSeen, -decay) * (1 - weeks(daysSeen, daysPerWeek) / FULL_TRUST_WEEKS);
    }

    /** A peak cannot be taken back, so a few days do not justify all of the mark that they would pay for. */
    private static double trust(int daysSeen, int daysPerWeek) {
        double weeks = weeks(daysSeen, daysPerWeek);
        return weeks / (weeks + HALF_TRUST_WEEKS) * (FULL_TRUST_WEEKS + HALF_TRUST_WEEKS) / FULL_TRUST_WEEKS;
    }

    private static double weeks(int daysSeen, int daysPerWeek) {
        return Math.min(FULL_TRUST_WEEKS, (double) daysSeen / daysPerWeek);
    }

    @Nullable
    MarkOutlook outlook() {
        return outlook;
    }

    /** The lowest mark that applies in a step; null when none does. */
    @Nullable
    Double markKw(Step step, Solution solution) {
        return IntStream.range(0, variables.length)
                .filter(k -> step.chargeIds().contains(charges.get(k).id()))
                .mapToObj(k -> solution.value(variables[k]))
                .min(Double::compare)
                .orElse(null);
    }

    /** More than a kW for one step could ever cost. */
    double dearestKw() {
        return charges.stream()
                .flatMap(charge -> charge.rates().tiers().stream())
                .mapToDouble(Tiers.Tier::rate)
                .sum();
    }
}
