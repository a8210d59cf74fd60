package dev.highwater.optimizer.tariff;

import dev.highwater.optimizer.check.Require;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * What a kW of peak demand costs in a billing period.
 *
 * @param flatByMonth the charge on the peak over all hours, for January to December
 * @param periods time-of-use charges, each on the peak within its own period; may be empty
 * @param windowMinutes demand is the mean over this long: 15, 30 or 60
 * @param ratchetShare the flat charge is on at least this share of the highest earlier peak; 0 for no ratchet
 * @param ratchetPeriods how many billing periods back the ratchet looks
 * @param ratchetMonths the months (1 to 12) whose peaks count for the ratchet; empty for all
 */
public record DemandRates(
        List<Tiers> flatByMonth,
        List<Tiers> periods,
        Schedule schedule,
        int windowMinutes,
        double ratchetShare,
        int ratchetPeriods,
        List<Integer> ratchetMonths) {
    public static final int MAX_RATCHET_PERIODS = 36;
    public static final DemandRates NONE = flat(Tiers.FREE);

    public DemandRates {
        flatByMonth = List.copyOf(flatByMonth);
        periods = List.copyOf(periods);
        ratchetMonths = List.copyOf(ratchetMonths);
        Require.that(flatByMonth.size() == 12, "the flat demand charge needs 12 months");
        Require.that(
                periods.isEmpty() || schedule.highestPeriod() < periods.size(),
                "the demand schedule names period %d, but there are only %d, counted from 0"
                        .formatted(schedule.highestPeriod(), periods.size()));
        Require.that(
                Set.of(15, 30, 60).contains(windowMinutes),
                "the demand window is %d minutes; it must be 15, 30 or 60".formatted(windowMinutes));
        Require.between("the ratchet's share", ratchetShare, 0, 1);
        Require.between("the ratchet's look-back", ratchetPeriods, 0, MAX_RATCHET_PERIODS);
        ratchetMonths.forEach(month -> Require.between("a ratchet month", month, 1, 12));
    }

    public static DemandRates flat(Tiers ratePerKw) {
        return new DemandRates(Collections.nCopies(12, ratePerKw), List.of(), Schedule.ONE_PERIOD, 15, 0, 0, List.of());
    }
}
