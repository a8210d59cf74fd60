package dev.highwater.inputs.tariff;

import dev.highwater.avro.RatchetConfig;
import dev.highwater.avro.TariffConfig;
import dev.highwater.inputs.InputException;
import dev.highwater.inputs.yaml.Section;
import dev.highwater.inputs.yaml.Value;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A site file's {@code tariff}: a URDB file, rates written out, or a URDB file with changes. */
public final class TariffSection {
    private TariffSection() {}

    public static TariffConfig read(Value value, boolean mayOpenFiles, List<String> warnings) {
        if (value.isText()) {
            return urdb(value, null, mayOpenFiles, warnings);
        }
        Section keys = value.section(
                "urdb",
                "label",
                "name",
                "currency",
                "energy",
                "demand",
                "demandWindowMinutes",
                "ratchet",
                "slopePerKw",
                "publishedPrices",
                "netMetering");
        String label = keys.find("label").map(Value::text).orElse(null);
        TariffConfig tariff = keys.has("urdb") || label != null
                ? urdb(keys.require("urdb", "tariff.json"), label, mayOpenFiles, warnings)
                : TariffConfig.newBuilder().build();
        keys.text("name", tariff::setName);
        keys.text("currency", tariff::setCurrency);
        keys.find("energy").map(InlineRates::energy).ifPresent(tariff::setEnergy);
        keys.find("demand").ifPresent(demand -> InlineRates.setDemand(demand, tariff));
        value.checked(() -> TariffConfigs.toTariff(tariff));
        keys.find("demandWindowMinutes").ifPresent(minutes -> {
            tariff.setDemandWindowMinutes(minutes.whole());
            minutes.checked(() -> TariffConfigs.toTariff(tariff));
        });
        keys.find("ratchet").ifPresent(ratchet -> {
            tariff.setRatchet(ratchet(ratchet));
            ratchet.checked(() -> TariffConfigs.toTariff(tariff));
        });
        keys.number("slopePerKw", tariff::setSlopePerKw);
        keys.find("publishedPrices")
                .ifPresent(mode -> tariff.setPricesAdd(
                        mode.oneOf(List.of("replace", "add")).equals("add")));
        if (keys.find("netMetering").filter(Value::flag).isPresent()) {
            tariff.getEnergy()
                    .getPeriods()
                    .forEach(period ->
                            period.setSellRate(period.getTiers().get(0).getRate()));
        }
        value.checked(() -> TariffConfigs.toTariff(tariff));
        return tariff;
    }

    private static TariffConfig urdb(Value name, @Nullable String label, boolean mayOpenFiles, List<String> warnings) {
        if (!mayOpenFiles) {
            throw name.error("a site file sent on its own cannot name another file; write the rates out, or use"
                    + " `highwater site apply`");
        }
        Path file;
        try {
            // A site file written on Windows is often run elsewhere.
            file = name.file().resolveSibling(name.text().replace('\\', '/'));
        } catch (InvalidPathException e) {
            throw name.expected("the name of a URDB file");
        }
        try {
            UrdbFile urdb = UrdbFile.read(file, label);
            urdb.warnings().forEach(warning -> warnings.add(name.warning("tariff: " + warning)));
            return urdb.tariff();
        } catch (InputException e) {
            throw name.error("the URDB file, looked for relative to the site file: " + e.getMessage());
        }
    }

    private static RatchetConfig ratchet(Value value) {
        Section keys = value.section("share", "periods", "months");
        return new RatchetConfig(
                keys.require("share", "0.8").number(),
                keys.require("periods", "11").whole(),
                PeriodTimes.months(keys));
    }
}
