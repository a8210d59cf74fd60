package dev.highwater.optimizer.published;

import dev.highwater.optimizer.learn.PastDays;
import dev.highwater.optimizer.plan.Charge;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.Step;
import dev.highwater.optimizer.state.HistoryDay;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.PastStay;
import dev.highwater.optimizer.tariff.TariffCalendar;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The estimate of the month's peak that Tucker's and Zhang's algorithms take as given, from the four weeks before.
 *
 * <p>The peak that was measured would not do: a site that starts at zero would never find one day's charging worth a
 * month's demand charge. It is therefore the peak of the median day with cars, had each drawn evenly over its stay.
 */
final class PeakEstimate {
    private static final int DAYS_BACK = 28;
    private static final int FEWEST_DAYS = 3;

    private final Problem problem;
    private final TariffCalendar calendar;
    private final List<double[]> days;

    PeakEstimate(Problem problem) {
        this.problem = problem;
        calendar = problem.site().calendar();
        LocalDate today = calendar.day(problem.now());
        days = PastDays.before(today, DAYS_BACK, problem.history()).stream()
                .filter(day -> !day.stays().isEmpty())
                .map(PeakEstimate::evenLoadKw)
                .toList();
    }

    /** The charge, with the estimate counted as paid for. */
    Charge appliedTo(Charge charge, List<Step> steps) {
        return new Charge(charge.id(), charge.rates(), Math.max(charge.paidKw(), kw(charge, steps)));
    }

    private double kw(Charge charge, List<Step> steps) {
        if (days.size() < FEWEST_DAYS) {
            return steps.get(0).buildingKw()
                    + problem.cars().stream()
                            .map(car -> Deadline.of(car, problem.now()))
                            .mapToDouble(car -> car.needKwh() / Hours.between(problem.now(), car.departure()))
                            .sum();
        }
        LocalDate today = calendar.day(problem.now());
        int[] quarters = IntStream.range(0, HistoryDay.QUARTERS)
                .filter(quarter -> calendar.chargesAt(today.atStartOfDay()
                                .plusMinutes(15L * quarter)
                                .atZone(calendar.zone())
                                .toInstant())
                        .contains(charge.id()))
                .toArray();
        double[] peaksKw = days.stream()
                .mapToDouble(kw ->
                        Arrays.stream(quarters).mapToDouble(q -> kw[q]).max().orElse(0))
                .sorted()
                .toArray();
        return peaksKw[peaksKw.length / 2];
    }

    /** A stay that runs past midnight wraps round, standing in for those of the day before. */
    private static double[] evenLoadKw(HistoryDay day) {
        double[] kw = new double[HistoryDay.QUARTERS];
        day.loads().forEach(load -> kw[load.quarter()] = load.kw());
        for (PastStay stay : day.stays()) {
            int quarters = Math.max(1, Math.min(kw.length, Math.round(stay.stayHours() * 4)));
            int first = (int) (stay.arrivalHour() * 4);
            for (int quarter = first; quarter < first + quarters; quarter++) {
                kw[quarter % kw.length] += stay.needKwh() * 4 / quarters;
            }
        }
        return kw;
    }
}
