package dev.highwater.optimizer.tariff;

import dev.highwater.optimizer.check.Require;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the utility charges.
 *
 * @param billingDay the day of the month on which a billing period starts; in shorter months, their last day
 * @param holidays days billed as weekend days
 */
public record Tariff(
        String name, String currency, EnergyRates energy, DemandRates demand, int billingDay, Set<LocalDate> holidays) {
    /** The id of the demand charge on the peak over all hours. */
    public static final String FLAT = "flat";

    public Tariff {
        holidays = Set.copyOf(holidays);
        Require.between("billingDay", billingDay, 1, 31);
    }

    /** Billed by calendar month, with no holidays. */
    public static Tariff of(EnergyRates energy, DemandRates demand) {
        return new Tariff("", "", energy, demand, 1, Set.of());
    }

    /** The id of the time-of-use demand charge of this period. */
    public static String timeOfUseId(int period) {
        return "tou-" + period;
    }

    /** {@link #FLAT}, then every time-of-use charge that costs something. */
    public List<String> chargeIds() {
        return Stream.concat(
                        Stream.of(FLAT),
                        IntStream.range(0, demand.periods().size())
                                .filter(period -> !demand.periods().get(period).isFree())
                                .mapToObj(Tariff::timeOfUseId))
                .toList();
    }
}
