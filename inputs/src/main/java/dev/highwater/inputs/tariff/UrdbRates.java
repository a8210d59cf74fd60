package dev.highwater.inputs.tariff;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.avro.RatePeriod;
import dev.highwater.avro.RateTier;
import dev.highwater.avro.TimedRates;
import dev.highwater.inputs.tariff.ScheduleGrid.Cell;
import dev.highwater.inputs.text.Words;
import dev.highwater.optimizer.check.Require;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The rate structures of a URDB record, with their schedules. */
record UrdbRates(UrdbRecord urdb, List<String> warnings) {
    private static final double DAYS_A_MONTH = 365.0 / 12;
    private static final Set<String> TIER_FIELDS = Set.of("max", "rate", "adj", "unit", "sell");

    TimedRates energy() {
        return byHour("energy", periods("energyratestructure", 1));
    }

    TimedRates timeOfUseDemand() {
        return byHour("demand", demandPeriods("demandratestructure", "demandrateunit"));
    }

    TimedRates flatDemand() {
        List<RatePeriod> periods = demandPeriods("flatdemandstructure", "flatdemandunit");
        List<Double> months = urdb.numbers("flatdemandmonths");
        if (periods.isEmpty() || (months.isEmpty() && periods.size() == 1)) {
            return new TimedRates(periods, List.of());
        }
        Require.that(months.size() == 12, "flatdemandmonths needs 12 entries, not " + months.size());
        return scheduled("flatdemandmonths", periods, cell -> months.get(cell.month() - 1));
    }

    private List<RatePeriod> demandPeriods(String structure, String unitField) {
        String unit = Stream.of(unitField, "demandunits")
                .map(urdb::text)
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("kW");
        if (!urdb.has(structure) || unit.equalsIgnoreCase("kW")) {
            return periods(structure, 1);
        }
        String lower = unit.toLowerCase(Locale.ROOT);
        if (lower.startsWith("hp")) {
            warnings.add(structure + " is per horsepower, which is not modelled; the charge is left out");
            return List.of();
        }
        boolean daily = lower.endsWith("daily");
        warnings.add("%s is per %s, which is not modelled; it is billed per kW%s"
                .formatted(
                        structure, Words.quote(unit), daily ? " of the month's peak, for a month of mean length" : ""));
        return periods(structure, daily ? DAYS_A_MONTH : 1);
    }

    private List<RatePeriod> periods(String structure, double rateFactor) {
        return UrdbRecord.list(structure, urdb.get(structure)).stream()
                .map(period -> period(
                        structure,
                        UrdbRecord.list(structure, period).stream()
                                .map(UrdbRecord::new)
                                .toList(),
                        rateFactor))
                .toList();
    }

    private RatePeriod period(String structure, List<UrdbRecord> given, double rateFactor) {
        Require.that(!given.isEmpty(), structure + " has a period with no rate");
        List<RateTier> tiers = new ArrayList<>();
        for (UrdbRecord tier : given) {
            tier.names().stream()
                    .filter(name -> !TIER_FIELDS.contains(name))
                    .forEach(name -> warnings.add("%s in %s is not modelled".formatted(Words.quote(name), structure)));
            if (tier.text("rate").isEmpty() && tier.text("adj").isEmpty()) {
                warnings.add("a tier in %s has no rate and is taken to be free".formatted(structure));
            }
            double rate = (tier.number("rate") + tier.number("adj")) * rateFactor;
            double upTo = tiers.size() == given.size() - 1 ? 0 : end(structure, tier);
            tiers.add(new RateTier(upTo > 0 ? upTo : null, rate));
            if (upTo <= 0) {
                break;
            }
        }
        double sellRate = given.get(0).number("sell");
        if (given.stream().anyMatch(tier -> tier.number("sell") != sellRate)) {
            warnings.add("a sell rate that differs by tier is not modelled; the first tier's is used");
        }
        return new RatePeriod("", tiers, sellRate);
    }

    /** Where a tier that has a successor ends; 0 if that cannot be modelled. */
    private double end(String structure, UrdbRecord tier) {
        String unit = tier.text("unit").toLowerCase(Locale.ROOT);
        if (!tier.has("max")) {
            warnings.add("a tier in %s has no max, so the tiers after it never apply".formatted(structure));
            return 0;
        } else if (unit.isEmpty() || unit.equals("kwh") || !structure.startsWith("energy")) {
            return tier.number("max");
        } else if (unit.equals("kwh daily")) {
            warnings.add("tiers in 'kWh daily' are modelled for a month of mean length");
            return tier.number("max") * DAYS_A_MONTH;
        }
        warnings.add("tiers in %s are not modelled; all further energy is billed at the first such tier"
                .formatted(Words.quote(tier.text("unit"))));
        return 0;
    }

    private TimedRates byHour(String kind, List<RatePeriod> periods) {
        String weekdayField = kind + "weekdayschedule";
        String weekendField = kind + "weekendschedule";
        if (periods.isEmpty() || (periods.size() == 1 && !urdb.has(weekdayField) && !urdb.has(weekendField))) {
            return new TimedRates(periods, List.of());
        }
        List<List<Double>> weekdays = table(weekdayField);
        List<List<Double>> weekends = table(weekendField);
        return scheduled("the " + kind + " schedule", periods, cell -> {
            List<Double> day = (cell.weekend() ? weekends : weekdays).get(cell.month() - 1);
            return day.get(cell.halfHour() * day.size() / 48);
        });
    }

    private List<List<Double>> table(String field) {
        List<JsonNode> months = UrdbRecord.list(field, urdb.get(field));
        Require.that(
                months.size() == 12 && months.stream().allMatch(day -> day.size() == 24 || day.size() == 48),
                field + " needs 12 months of 24 hours");
        return months.stream()
                .map(day -> day.valueStream()
                        .map(period -> UrdbRecord.number(field, period))
                        .toList())
                .toList();
    }

    private static TimedRates scheduled(String name, List<RatePeriod> periods, ToDoubleFunction<Cell> periodOf) {
        ScheduleGrid grid = new ScheduleGrid();
        for (Cell cell : ScheduleGrid.wholeYear()) {
            double period = periodOf.applyAsDouble(cell);
            Require.between("a period in " + name, period, 0, periods.size() - 1);
            grid.set(cell, (int) period);
        }
        return new TimedRates(periods, grid.toSpans());
    }
}
