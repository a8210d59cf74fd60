package dev.highwater.inputs.tariff;

import dev.highwater.avro.RatchetConfig;
import dev.highwater.avro.RatePeriod;
import dev.highwater.avro.ScheduleSpan;
import dev.highwater.avro.TariffConfig;
import dev.highwater.avro.TimedRates;
import dev.highwater.inputs.text.Words;
import dev.highwater.optimizer.tariff.Tariff;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** A tariff in words, to hold against the utility's rate sheet. */
public final class TariffText {
    private TariffText() {}

    public static List<String> of(TariffConfig tariff) {
        List<String> lines = new ArrayList<>();
        lines.add((tariff.getName().isEmpty() ? "tariff" : tariff.getName())
                + (tariff.getCurrency().isEmpty() ? "" : ", in " + tariff.getCurrency()));
        add(lines, tariff.getEnergy(), period -> "energy", "kWh");
        add(lines, tariff.getFlatDemand(), period -> "demand " + Tariff.FLAT, "kW");
        add(lines, tariff.getTimeOfUseDemand(), period -> "demand " + Tariff.timeOfUseId(period), "kW");
        lines.add("demand is the mean over %s minutes"
                .formatted(TariffConfigs.toTariff(tariff).demand().windowMinutes()));
        RatchetConfig ratchet = tariff.getRatchet();
        if (ratchet != null) {
            lines.add("ratchet: %s of the highest peak of the last %s%s"
                    .formatted(
                            Words.plain(ratchet.getShare()),
                            Words.count(ratchet.getPeriods(), "billing period"),
                            months(ratchet.getMonths())));
        }
        if (tariff.getSlopePerKw() != 0) {
            lines.add("the price of a kWh rises by %s for each kW of load"
                    .formatted(Words.plain(tariff.getSlopePerKw())));
        }
        return lines;
    }

    private static void add(List<String> lines, TimedRates rates, IntFunction<String> label, String unit) {
        for (int i = 0; i < rates.getPeriods().size(); i++) {
            int index = i;
            RatePeriod period = rates.getPeriods().get(i);
            if (unit.equals("kW") && TariffConfigs.tiers(period.getTiers()).isFree()) {
                continue;
            }
            String name = period.getName().isEmpty() ? "" : " (" + period.getName() + ")";
            String sells = period.getSellRate() == 0 ? "" : "; exports earn " + Words.plain(period.getSellRate());
            lines.add(label.apply(i) + name + ": " + tiers(period, unit) + sells);
            if (i == 0) {
                lines.add(rates.getSchedule().isEmpty() ? "    always" : "    at all other times");
            }
            rates.getSchedule().stream()
                    .filter(span -> span.getPeriod() == index)
                    .forEach(span -> lines.add("    " + times(span)));
        }
    }

    private static String tiers(RatePeriod period, String unit) {
        return period.getTiers().stream()
                .map(tier -> Words.plain(tier.getRate()) + " per " + unit
                        + (tier.getUpTo() == null ? "" : " up to " + Words.plain(tier.getUpTo()) + " " + unit))
                .collect(Collectors.joining(", then "));
    }

    private static String times(ScheduleSpan span) {
        String days = !span.getWeekends() ? " weekdays" : !span.getWeekdays() ? " weekends" : " daily";
        return clock(span.getStartMinute()) + "-" + clock(span.getEndMinute()) + days + months(span.getMonths());
    }

    private static String clock(int minute) {
        return String.format(Locale.ROOT, "%02d:%02d", minute / 60, minute % 60);
    }

    private static String months(List<Integer> months) {
        return months.isEmpty()
                ? ""
                : months.stream().map(String::valueOf).collect(Collectors.joining(", ", " in months ", ""));
    }
}
