package dev.highwater.inputs.tariff;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.avro.RatchetConfig;
import dev.highwater.avro.TariffConfig;
import dev.highwater.inputs.InputException;
import dev.highwater.inputs.text.Json;
import dev.highwater.inputs.text.TextFile;
import dev.highwater.inputs.text.Words;
import dev.highwater.optimizer.check.Require;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A record of OpenEI's Utility Rate Database.
 *
 * @param warnings one for each thing in the record that is not modelled
 */
public record UrdbFile(TariffConfig tariff, List<String> warnings) {
    private static final int MAX_MIB = 16;
    private static final int A_YEAR_BACK = 11;

    /** Reads a record that stands alone or in the API's {@code items}; {@code label} picks one of several. */
    public static UrdbFile read(Path file, @Nullable String label) {
        List<JsonNode> records = new ArrayList<>();
        for (JsonNode value : Json.values(file, TextFile.read(file, MAX_MIB))) {
            if (value.has("items")) {
                value.get("items").forEach(records::add);
            } else {
                records.add(value);
            }
        }
        try {
            return of(pick(records.stream().map(UrdbRecord::new).toList(), label));
        } catch (IllegalArgumentException e) {
            throw new InputException(file, String.valueOf(e.getMessage()));
        }
    }

    private static UrdbRecord pick(List<UrdbRecord> records, @Nullable String label) {
        Require.that(!records.isEmpty(), "there is no tariff in it");
        List<UrdbRecord> matches = records.stream()
                .filter(each -> label == null || label.equals(each.text("label")))
                .toList();
        Require.that(
                matches.size() == 1,
                "choose one of its tariffs in the site file, as 'tariff: {urdb: FILE, label: LABEL}': "
                        + records.stream()
                                .limit(10)
                                .map(each -> Words.quote(each.text("label")) + " is " + Words.quote(each.text("name")))
                                .collect(Collectors.joining(", ")));
        return matches.get(0);
    }

    private static UrdbFile of(UrdbRecord urdb) {
        List<String> warnings = new ArrayList<>();
        UrdbRates rates = new UrdbRates(urdb, warnings);
        TariffConfig tariff = TariffConfig.newBuilder()
                .setName(Words.printable((urdb.text("utility") + " " + urdb.text("name")).strip()))
                .setCurrency(urdb.text("country").equals("USA") ? "USD" : "")
                .setEnergy(rates.energy())
                .setFlatDemand(rates.flatDemand())
                .setTimeOfUseDemand(rates.timeOfUseDemand())
                .build();
        if (urdb.has("demandwindow")) {
            tariff.setDemandWindowMinutes(windowMinutes(urdb, warnings));
        }
        ratchet(urdb, warnings).ifPresent(ratchet -> {
            tariff.setRatchet(ratchet);
            if (urdb.has("demandratestructure")) {
                warnings.add("the ratchet is applied to the flat demand charge only, not to demandratestructure");
            }
        });
        Require.that(
                urdb.has("energyratestructure") || urdb.has("flatdemandstructure") || urdb.has("demandratestructure"),
                "this is not a URDB record with rates: it has no energyratestructure, flatdemandstructure or"
                        + " demandratestructure");
        TariffConfigs.toTariff(tariff);
        warnings.addAll(UrdbOmissions.in(urdb));
        return new UrdbFile(tariff, warnings.stream().distinct().toList());
    }

    private static int windowMinutes(UrdbRecord urdb, List<String> warnings) {
        double minutes = urdb.number("demandwindow");

        int nearest = minutes < 23 ? 15 : minutes < 45 ? 30 : 60;
        if (nearest != minutes) {
            warnings.add("a demandwindow of %s minutes is not modelled; %d is used"
                    .formatted(Words.plain(minutes), nearest));
        }
        return nearest;
    }

    private static Optional<RatchetConfig> ratchet(UrdbRecord urdb, List<String> warnings) {
        double share = share(urdb.number("lookbackpercent"));
        List<Double> byMonth = urdb.numbers("demandratchetpercentage");
        if (share == 0) {
            if (!urdb.has("demandratchetpercentage")) {
                return Optional.empty();
            }
            if (Set.copyOf(byMonth).size() > 1) {
                warnings.add("a demandratchetpercentage that differs by month is not modelled; set tariff.ratchet");
                return Optional.empty();
            }
            warnings.add("demandratchetpercentage names no look-back; %d months are assumed".formatted(A_YEAR_BACK));
            return Optional.of(new RatchetConfig(share(byMonth.get(0)), A_YEAR_BACK, List.of()));
        }
        if (urdb.has("demandratchetpercentage")) {
            warnings.add("demandratchetpercentage is not modelled beside lookbackpercent");
        }
        List<Double> flags = urdb.numbers("lookbackmonths");
        Require.that(flags.isEmpty() || flags.size() == 12, "lookbackmonths needs 12 entries");
        List<Integer> months = ScheduleGrid.ALL_MONTHS.stream()
                .filter(month -> !flags.isEmpty() && flags.get(month - 1) != 0)
                .toList();
        int range = (int) urdb.number("lookbackrange");
        if (range == 0 && months.isEmpty()) {
            warnings.add("lookbackpercent names no look-back; %d months are assumed".formatted(A_YEAR_BACK));
        } else if (range > 0 && !months.isEmpty()) {
            warnings.add("both lookbackrange and lookbackmonths are set; only those months within the range count");
        }
        return Optional.of(new RatchetConfig(share, range > 0 ? range : A_YEAR_BACK, months));
    }

    /** Records write eighty per cent as 0.8 or as 80. */
    private static double share(double percentOrShare) {
        return percentOrShare > 1 ? percentOrShare / 100 : percentOrShare;
    }
}
