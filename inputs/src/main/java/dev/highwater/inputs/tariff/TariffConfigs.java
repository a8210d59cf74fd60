package dev.highwater.inputs.tariff;

import static java.util.Objects.requireNonNullElse;

import dev.highwater.avro.RatchetConfig;
import dev.highwater.avro.RatePeriod;
import dev.highwater.avro.RateTier;
import dev.highwater.avro.TariffConfig;
import dev.highwater.avro.TimedRates;
import dev.highwater.optimizer.check.Require;
import dev.highwater.optimizer.tariff.DemandRates;
import dev.highwater.optimizer.tariff.EnergyRates;
import dev.highwater.optimizer.tariff.Schedule;
import dev.highwater.optimizer.tariff.Tariff;
import dev.highwater.optimizer.tariff.Tiers;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns a tariff as it travels into the tariff that the optimizer bills by. */
public final class TariffConfigs {
    private TariffConfigs() {}

    /** With no configuration, nothing is charged. */
    public static Tariff toTariff(@Nullable TariffConfig given, int billingDay, Collection<LocalDate> holidays) {
        TariffConfig config = given == null ? TariffConfig.newBuilder().build() : given;
        return new Tariff(
                config.getName(),
                config.getCurrency(),
                energy(config),
                demand(config),
                billingDay,
                Set.copyOf(holidays));
    }

    /** The tariff billed by calendar month, which is enough to check it. */
    public static Tariff toTariff(TariffConfig config) {
        return toTariff(config, 1, List.of());
    }

    static Tiers tiers(List<RateTier> tiers) {
        for (int i = 0; i < tiers.size() - 1; i++) {
            Require.that(tiers.get(i).getUpTo() != null, "every tier but the last needs an end");
        }
        return new Tiers(tiers.stream()
                .map(tier ->
                        new Tiers.Tier(requireNonNullElse(tier.getUpTo(), Double.POSITIVE_INFINITY), tier.getRate()))
                .toList());
    }

    private static EnergyRates energy(TariffConfig config) {
        TimedRates rates = config.getEnergy();
        List<Double> sellRates =
                rates.getPeriods().stream().map(RatePeriod::getSellRate).toList();
        return new EnergyRates(
                periodsOrFree(rates),
                schedule(rates),
                sellRates.stream().allMatch(rate -> rate == 0) ? List.of() : sellRates,
                config.getSlopePerKw(),
                config.getPricesAdd());
    }

    private static DemandRates demand(TariffConfig config) {
        RatchetConfig ratchet = requireNonNullElse(config.getRatchet(), new RatchetConfig(0.0, 0, List.of()));
        return new DemandRates(
                flatByMonth(config.getFlatDemand()),
                periods(config.getTimeOfUseDemand()),
                schedule(config.getTimeOfUseDemand()),
                requireNonNullElse(config.getDemandWindowMinutes(), DemandRates.NONE.windowMinutes()),
                ratchet.getShare(),
                ratchet.getPeriods(),
                ratchet.getMonths());
    }

    private static List<Tiers> flatByMonth(TimedRates rates) {
        List<Tiers> periods = periodsOrFree(rates);
        return schedule(rates).weekday().stream()
                .map(day -> {
                    Require.that(Set.copyOf(day).size() == 1, "the flat demand charge's spans must be whole days");
                    Require.between("the flat demand charge's period", day.get(0), 0, periods.size() - 1);
                    return periods.get(day.get(0));
                })
                .toList();
    }

    private static List<Tiers> periods(TimedRates rates) {
        return rates.getPeriods().stream()
                .map(period -> tiers(period.getTiers()))
                .toList();
    }

    private static List<Tiers> periodsOrFree(TimedRates rates) {
        return rates.getPeriods().isEmpty() ? List.of(Tiers.FREE) : periods(rates);
    }

    private static Schedule schedule(TimedRates rates) {
        return rates.getSchedule().isEmpty()
                ? Schedule.ONE_PERIOD
                : ScheduleGrid.of(rates.getSchedule()).toSchedule();
    }
}
