package dev.highwater.optimizer.tariff;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A tariff read on a site's clock. Every answer goes through the zone, so days of 23 and 25 hours come out right. */
public record TariffCalendar(Tariff tariff, ZoneId zone) {

    public LocalDate day(Instant time) {
        return LocalDate.ofInstant(time, zone);
    }

    public Instant startOf(LocalDate day) {
        return day.atStartOfDay(zone).toInstant();
    }

    /** Hours on the wall clock since midnight. */
    public double hourOfDay(Instant time) {
        return LocalTime.ofInstant(time, zone).toSecondOfDay() / 3600.0;
    }

    public boolean isWorkingDay(LocalDate day) {
        return day.getDayOfWeek().compareTo(DayOfWeek.FRIDAY) <= 0
                && !tariff.holidays().contains(day);
    }

    public BillingPeriod billingPeriod(Instant time) {
        LocalDate day = day(time);
        YearMonth month = day.isBefore(billingStart(YearMonth.from(day)))
                ? YearMonth.from(day).minusMonths(1)
                : YearMonth.from(day);
        LocalDate first = billingStart(month);
        return new BillingPeriod(
                startOf(first),
                startOf(billingStart(month.plusMonths(1))),
                first.plusDays(14).getMonthValue());
    }

    public Duration window() {
        return Duration.ofMinutes(tariff.demand().windowMinutes());
    }

    /** The start of the demand window that holds this moment. */
    public Instant windowStart(Instant time) {
        return floor(time, window());
    }

    /** The last moment up to this one at which the site's clock showed a multiple of the step. */
    public Instant floor(Instant time, Duration step) {
        long localSecond =
                time.getEpochSecond() + zone.getRules().getOffset(time).getTotalSeconds();
        return Instant.ofEpochSecond(time.getEpochSecond() - Math.floorMod(localSecond, step.toSeconds()));
    }

    public int energyPeriod(Instant time) {
        return periodAt(tariff.energy().schedule(), time);
    }

    /**
     * What the next imported kWh costs, before any slope with load.
     *
     * @param periodKwh imported so far in the billing period, which picks the tier
     * @param published the day-ahead or real-time price for this moment, if there is one
     */
    public double importPrice(Instant time, double periodKwh, @Nullable Double published) {
        double rate = tariff.energy().periods().get(energyPeriod(time)).rateAt(periodKwh);
        if (published == null) {
            return rate;
        }
        return tariff.energy().pricesAdd() ? rate + published : published;
    }

    public double exportPrice(Instant time) {
        List<Double> rates = tariff.energy().sellRates();
        return rates.isEmpty() ? 0 : rates.get(energyPeriod(time));
    }

    /** The demand charges that a window starting at this moment counts toward. */
    public List<String> chargesAt(Instant time) {
        List<Tiers> periods = tariff.demand().periods();
        if (periods.isEmpty()) {
            return List.of(Tariff.FLAT);
        }
        int period = periodAt(tariff.demand().schedule(), time);
        return periods.get(period).isFree() ? List.of(Tariff.FLAT) : List.of(Tariff.FLAT, Tariff.timeOfUseId(period));
    }

    /** A demand charge's rates per kW; free when the tariff has no such charge. */
    public Tiers demandRates(String chargeId, BillingPeriod period) {
        List<Tiers> periods = tariff.demand().periods();
        for (int i = 0; i < periods.size(); i++) {
            if (Tariff.timeOfUseId(i).equals(chargeId)) {
                return periods.get(i);
            }
        }
        return chargeId.equals(Tariff.FLAT) ? tariff.demand().flatByMonth().get(period.month() - 1) : Tiers.FREE;
    }

    /** The least demand that the flat charge is billed on, given the flat peaks of earlier periods by their start. */
    public double ratchetKw(BillingPeriod period, Map<Instant, Double> earlierPeaksKw) {
        DemandRates demand = tariff.demand();
        double highestKw = 0;
        BillingPeriod earlier = period;
        for (int back = 0; back < demand.ratchetPeriods(); back++) {
            earlier = billingPeriod(earlier.start().minusSeconds(1));
            if (demand.ratchetMonths().isEmpty() || demand.ratchetMonths().contains(earlier.month())) {
                highestKw = Math.max(highestKw, earlierPeaksKw.getOrDefault(earlier.start(), 0.0));
            }
        }
        return demand.ratchetShare() * highestKw;
    }

    private LocalDate billingStart(YearMonth month) {
        return month.atDay(Math.min(tariff.billingDay(), month.lengthOfMonth()));
    }

    private int periodAt(Schedule schedule, Instant time) {
        LocalDateTime local = LocalDateTime.ofInstant(time, zone);
        return schedule.periodAt(local, isWorkingDay(local.toLocalDate()));
    }
}
