package dev.highwater.optimizer.expected;

import dev.highwater.optimizer.learn.PastDays;
import dev.highwater.optimizer.lp.LinearProgram;
import dev.highwater.optimizer.lp.Solution;
import dev.highwater.optimizer.plan.Charge;
import dev.highwater.optimizer.plan.MarkCost;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.HistoryDay;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.MarkOutlook;
import dev.highwater.optimizer.state.PastStay;
import dev.highwater.optimizer.tariff.Tariff;
import dev.highwater.optimizer.tariff.Tiers;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Learns what higher marks are worth. Past days are replayed under trial marks, each trial adds a plane to the
 * estimate, and the next trial is the best that the planes so far promise (Kelley's method).
 */
final class Outlooks {
    private static final int DAYS_BACK = 35;

    /** Trials gather around the best marks for periods of these lengths in days, to cover a month's start and end. */
    private static final double[] PERIOD_DAYS = {30, 90, 15, 7};

    private static final int MOST_TRIALS = 14;

    /** Trials stop when the planes overstate the value by less than this many kW of demand charge. */
    private static final double CLOSE_ENOUGH_KW = 0.15;

    private static final double WORKING_SHARE = 5.0 / 7;

    private Outlooks() {}

    /** The problem's outlook while it still holds, else a new one. */
    static MarkOutlook current(Problem problem, double blindness) {
        int basis = basis(problem, blindness);
        MarkOutlook known = problem.outlook();
        // Short of a day, so that tomorrow's first car renews it; sites then do not all renew at one boundary.
        if (known != null
                && known.basis() == basis
                && Hours.between(known.madeAt(), problem.now()) < (known.daysSeen() == 0 ? 1 : 20)) {
            return known;
        }
        List<HistoryDay> past =
                PastDays.before(problem.site().calendar().day(problem.now()), DAYS_BACK, problem.history());
        List<LocalDate> seen = past.stream()
                .filter(day -> !day.stays().isEmpty())
                .map(HistoryDay::date)
                .toList();
        int workingDaysSeen = (int)
                seen.stream().filter(problem.site().calendar()::isWorkingDay).count();
        List<Charge> charges = problem.charges();
        List<DayValue> kinds =
                List.of(new DayValue(problem, past, true, blindness), new DayValue(problem, past, false, blindness));
        List<List<Double>> peaksKw = charges.stream()
                .map(charge -> kinds.stream()
                        .flatMap(kind -> kind.buildingPeaksKw(charge.id()))
                        .sorted()
                        .toList())
                .toList();

        List<MarkOutlook.Cut> cuts = new ArrayList<>();
        double[] unlimited = new double[charges.size()];
        Arrays.fill(unlimited, problem.site().limitKw());
        kinds.forEach(kind -> cuts.add(kind.cutAt(unlimited)));
        for (double periodDays : PERIOD_DAYS) {
            search(charges, peaksKw, kinds, periodDays, cuts);
        }
        double[] targetsKw = bestMarks(charges, peaksKw, PERIOD_DAYS[0], cuts);
        List<MarkOutlook.Mark> marks = IntStream.range(0, charges.size())
                .mapToObj(k -> new MarkOutlook.Mark(charges.get(k).id(), targetsKw[k], peaksKw.get(k)))
                .toList();
        return new MarkOutlook(
                problem.now(),
                basis,
                seen.size(),
                workingDaysSeen,
                marks,
                cuts.stream().distinct().toList());
    }

    /** Adds to an LP the value of so many working and other days under its marks. */
    static void addValue(
            LinearProgram lp, List<MarkOutlook.Cut> cuts, int[] marks, double workingDays, double otherDays) {
        int working = lp.variable(-LinearProgram.UNBOUNDED, LinearProgram.UNBOUNDED, workingDays);
        int other = lp.variable(-LinearProgram.UNBOUNDED, LinearProgram.UNBOUNDED, otherDays);
        for (MarkOutlook.Cut cut : cuts) {
            int row = lp.rowAtMost(cut.constant());
            lp.set(row, cut.workingDay() ? working : other, 1);
            for (int k = 0; k < marks.length; k++) {
                lp.set(row, marks[k], -cut.slopesPerKw().get(k));
            }
        }
    }

    /** The share of recent cars that came without a departure to rely on, in quarters. */
    static double blindness(Problem problem) {
        Stream<Boolean> recent =
                problem
                        .history()
                        .tailMap(problem.site().calendar().day(problem.now()).minusDays(3))
                        .values()
                        .stream()
                        .flatMap(day -> day.stays().stream())
                        .filter(stay -> stay.source() != PastStay.Source.IMPORTED)
                        .map(stay -> stay.source() == PastStay.Source.TRUSTED);
        double blind = Stream.concat(
                        recent, problem.cars().stream().map(car -> car.belief().knowsStay()))
                .mapToInt(known -> known ? 0 : 1)
                .average()
                .orElse(1);
        return Math.round(4 * blind) / 4.0;
    }

    private static void search(
            List<Charge> charges,
            List<List<Double>> peaksKw,
            List<DayValue> kinds,
            double periodDays,
            List<MarkOutlook.Cut> cuts) {
        double ratePerKw = charges.stream()
                .mapToDouble(charge -> charge.rates().rateAt(Double.MAX_VALUE))
                .max()
                .orElse(0);
        for (int trial = 0; trial < MOST_TRIALS; trial++) {
            double[] marksKw = bestMarks(charges, peaksKw, periodDays, cuts);
            double overstated = 0;
            for (DayValue kind : kinds) {
                MarkOutlook.Cut cut = kind.cutAt(marksKw);
                double promised = cuts.stream()
                        .filter(each -> each.workingDay() == cut.workingDay())
                        .mapToDouble(each -> height(each, marksKw))
                        .min()
                        .orElseThrow();
                if (promised > height(cut, marksKw) + 1e-6) {
                    overstated += (promised - height(cut, marksKw))
                            * periodDays
                            * (cut.workingDay() ? WORKING_SHARE : 1 - WORKING_SHARE);
                    cuts.add(cut);
                }
            }
            if (overstated <= CLOSE_ENOUGH_KW * ratePerKw) {
                return;
            }
        }
    }

    private static double[] bestMarks(
            List<Charge> charges, List<List<Double>> peaksKw, double periodDays, List<MarkOutlook.Cut> cuts) {
        LinearProgram lp = new LinearProgram();
        int[] marks = IntStream.range(0, charges.size())
                .map(k -> MarkCost.add(
                        lp, new Charge(charges.get(k).id(), charges.get(k).rates(), 0), 1, peaksKw.get(k), periodDays))
                .toArray();
        addValue(lp, cuts, marks, periodDays * WORKING_SHARE, periodDays * (1 - WORKING_SHARE));
        Solution solution = lp.maximise();
        return Arrays.stream(marks).mapToDouble(solution::value).toArray();
    }

    private static double height(MarkOutlook.Cut cut, double[] marksKw) {
        return cut.constant()
                + IntStream.range(0, marksKw.length)
                        .mapToDouble(k -> cut.slopesPerKw().get(k) * marksKw[k])
                        .sum();
    }

    /** Changes when the outlook would: with the rates in season, the limit, the worth of energy or what we are told. */
    private static int basis(Problem problem, double blindness) {
        Site site = problem.site();
        int month = site.calendar().billingPeriod(problem.now()).month() - 1;
        Tariff tariff = site.tariff();
        Stream<Tiers> rates = Stream.concat(
                tariff.energy().periods().stream(), problem.charges().stream().map(Charge::rates));
        return Objects.hash(
                site.limitKw(),
                site.policy().energyValue(),
                blindness,
                problem.charges().stream().map(Charge::id).toList(),
                rates.flatMap(tiers -> tiers.tiers().stream())
                        .map(tier -> List.of(tier.upTo(), tier.rate()))
                        .toList(),
                tariff.energy().schedule().weekday().get(month),
                tariff.demand().schedule().weekday().get(month));
    }
}
