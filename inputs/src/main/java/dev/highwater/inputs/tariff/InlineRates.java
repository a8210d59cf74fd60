package dev.highwater.inputs.tariff;

import dev.highwater.avro.RatePeriod;
import dev.highwater.avro.RateTier;
import dev.highwater.avro.TariffConfig;
import dev.highwater.avro.TimedRates;
import dev.highwater.inputs.tariff.ScheduleGrid.Cell;
import dev.highwater.inputs.yaml.Section;
import dev.highwater.inputs.yaml.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Rates written in a site file: one number, or a list of periods. */
final class InlineRates {
    private static final int MAX_PERIODS = 200;

    private final List<RatePeriod> periods = new ArrayList<>();
    private final ScheduleGrid grid = new ScheduleGrid();
    private final Map<Cell, Value> taken = new HashMap<>();

    private InlineRates() {}

    /** The first period that covers a moment prices it, and every moment needs one. */
    static TimedRates energy(Value value) {
        if (value.isText()) {
            return always(value);
        }
        InlineRates rates = new InlineRates();
        for (Value item : value.items()) {
            Section keys = item.section("name", "rate", "tiers", "sellRate", "hours", "days", "months");
            List<Cell> left = PeriodTimes.cells(keys).stream()
                    .filter(cell -> !rates.taken.containsKey(cell))
                    .toList();
            if (left.isEmpty()) {
                throw item.error("this period never applies, as those above it cover its times; move it up");
            }
            rates.add(item, keys, left);
        }
        for (Cell cell : ScheduleGrid.wholeYear()) {
            if (!rates.taken.containsKey(cell)) {
                throw value.error("energy has no rate at %s; end the list with a period that has only a rate"
                        .formatted(PeriodTimes.describe(cell)));
            }
        }
        return rates.build();
    }

    /** A charge with hours or days is on the peak within them; one without is the flat charge of its months. */
    static void setDemand(Value value, TariffConfig tariff) {
        InlineRates flat = new InlineRates();
        InlineRates timeOfUse = new InlineRates();
        for (Value item : value.isText() ? List.<Value>of() : value.items()) {
            Section keys = item.section("name", "rate", "tiers", "hours", "days", "months");
            InlineRates rates = keys.has("hours") || keys.has("days") ? timeOfUse : flat;
            if (rates.periods.isEmpty()) {
                rates.periods.add(new RatePeriod("", List.of(new RateTier(null, 0.0)), 0.0));
            }
            List<Cell> cells = PeriodTimes.cells(keys);
            for (Cell cell : cells) {
                Value other = rates.taken.get(cell);
                if (other != null) {
                    throw item.error("this demand charge and the one on line %d both cover %s; give them separate times"
                            .formatted(other.line(), PeriodTimes.describe(cell)));
                }
            }
            rates.add(item, keys, cells);
        }
        tariff.setFlatDemand(value.isText() ? always(value) : flat.build());
        tariff.setTimeOfUseDemand(timeOfUse.build());
    }

    private static TimedRates always(Value rate) {
        List<RateTier> tiers = List.of(new RateTier(null, rate.number()));
        rate.checked(() -> TariffConfigs.tiers(tiers));
        return new TimedRates(List.of(new RatePeriod("", tiers, 0.0)), List.of());
    }

    private void add(Value item, Section keys, List<Cell> cells) {
        if (periods.size() >= MAX_PERIODS) {
            throw item.error("a tariff may have at most %d periods".formatted(MAX_PERIODS));
        }
        RatePeriod period = new RatePeriod("", tiers(item, keys), 0.0);
        item.checked(() -> TariffConfigs.tiers(period.getTiers()));
        keys.text("name", period::setName);
        keys.number("sellRate", period::setSellRate);
        for (Cell cell : cells) {
            grid.set(cell, periods.size());
            taken.put(cell, item);
        }
        periods.add(period);
    }

    private static List<RateTier> tiers(Value item, Section keys) {
        if (!keys.has("tiers")) {
            return List.of(new RateTier(null, keys.require("rate", "0.15").number()));
        }
        if (keys.has("rate")) {
            throw item.error("a period has a rate or tiers, not both");
        }
        List<RateTier> tiers = new ArrayList<>();
        List<Value> given = keys.items("tiers");
        for (Value tier : given) {
            Section tierKeys = tier.section("upTo", "rate");
            boolean last = tiers.size() == given.size() - 1;
            if (last && tierKeys.has("upTo")) {
                throw tier.error("the last tier has no end; remove its upTo, or add a tier after it");
            }
            tiers.add(new RateTier(
                    last ? null : tierKeys.require("upTo", "100").number(),
                    tierKeys.require("rate", "0.15").number()));
        }
        return tiers;
    }

    private TimedRates build() {
        return new TimedRates(periods, grid.toSpans());
    }
}
