package dev.highwater.inputs.site;

import dev.highwater.avro.EnteredPeakConfig;
import dev.highwater.avro.RatePeriod;
import dev.highwater.avro.SiteConfig;
import dev.highwater.avro.TransformerConfig;
import dev.highwater.inputs.text.Words;
import dev.highwater.inputs.yaml.Section;
import dev.highwater.inputs.yaml.Value;
import dev.highwater.optimizer.tariff.Tariff;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a site file says about the supply: {@code transformer} and {@code peakSoFar}. */
final class SupplySections {
    private SupplySections() {}

    static TransformerConfig transformer(Value value) {
        Section keys = value.section(
                "ratingKva",
                "powerFactor",
                "topOilRiseCelsius",
                "hotSpotRiseCelsius",
                "topOilMinutes",
                "windingMinutes",
                "lossRatio",
                "oilExponent",
                "windingExponent",
                "ambientCelsius",
                "alertCelsius",
                "hotSpotLimitCelsius");
        TransformerConfig transformer = TransformerConfig.newBuilder()
                .setRatingKva(keys.require("ratingKva", "150").number())
                .build();
        keys.number("powerFactor", transformer::setPowerFactor);
        keys.number("topOilRiseCelsius", transformer::setTopOilRiseCelsius);
        keys.number("hotSpotRiseCelsius", transformer::setHotSpotRiseCelsius);
        keys.number("topOilMinutes", transformer::setTopOilMinutes);
        keys.number("windingMinutes", transformer::setWindingMinutes);
        keys.number("lossRatio", transformer::setLossRatio);
        keys.number("oilExponent", transformer::setOilExponent);
        keys.number("windingExponent", transformer::setWindingExponent);
        keys.number("ambientCelsius", transformer::setAmbientCelsius);
        keys.number("alertCelsius", transformer::setAlertCelsius);
        keys.number("hotSpotLimitCelsius", transformer::setHotSpotLimitCelsius);
        value.checked(() -> SiteConfigs.transformer(transformer));
        return transformer;
    }

    static EnteredPeakConfig peak(Value value, SiteConfig site, Tariff tariff) {
        if (value.isText()) {
            throw value.expected("it with its month, so that it does not carry over: {month: 2026-07, kw: 410}");
        }
        Section keys = value.section("kw", "month", "day", "charge", "correction");
        if (keys.has("day") && keys.has("month")) {
            throw value.error("a peak has a month or a day, not both");
        }
        EnteredPeakConfig peak = new EnteredPeakConfig(
                keys.find("charge").map(name -> chargeId(name, site, tariff)).orElse(Tariff.FLAT),
                keys.find("day")
                        .map(Value::date)
                        .orElseGet(() -> billingStart(keys.require("month", "2026-07"), tariff)),
                keys.require("kw", "410").number());
        keys.flag("correction", peak::setCorrection);
        value.checked(() -> SiteConfigs.peak(peak));
        return peak;
    }

    private static LocalDate billingStart(Value month, Tariff tariff) {
        try {
            YearMonth parsed = YearMonth.parse(month.text());
            return parsed.atDay(Math.min(tariff.billingDay(), parsed.lengthOfMonth()));
        } catch (DateTimeParseException e) {
            throw month.expected("a year and month such as 2026-07");
        }
    }

    /** A charge goes by its id, or by its name in a tariff that is written out. */
    private static String chargeId(Value name, SiteConfig site, Tariff tariff) {
        Map<String, String> ids = new LinkedHashMap<>();
        tariff.chargeIds().forEach(id -> ids.put(id, id));
        if (site.getTariff() != null) {
            List<RatePeriod> periods = site.getTariff().getTimeOfUseDemand().getPeriods();
            for (int i = 0; i < periods.size(); i++) {
                String id = Tariff.timeOfUseId(i);
                if (ids.containsKey(id)
                        && periods.get(i).getName().equals(name.text())
                        && ids.containsKey(name.text())) {
                    throw name.error("several demand charges have this name; give each its own");
                } else if (ids.containsKey(id)) {
                    ids.putIfAbsent(periods.get(i).getName(), id);
                }
            }
            site.getTariff().getFlatDemand().getPeriods().forEach(flat -> ids.putIfAbsent(flat.getName(), Tariff.FLAT));
            ids.remove("");
        }
        String id = ids.get(name.text());
        if (id == null) {
            throw name.error("the tariff has no demand charge %s; it has %s"
                    .formatted(Words.quote(name.text()), String.join(", ", ids.keySet())));
        }
        return id;
    }
}
