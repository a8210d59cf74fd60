package dev.highwater.inputs.tariff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.highwater.avro.RatchetConfig;
import dev.highwater.inputs.InputException;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.optimizer.tariff.TariffCalendar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UrdbFileTest {
    private static final Instant JULY_NOON = Instant.parse("2026-07-01T12:00:00Z");
    private static final String AFTERNOONS = Collections.nCopies(
                    12, IntStream.range(0, 24).mapToObj(hour -> hour / 12).toList())
            .toString();
    private static final String NEVER =
            Collections.nCopies(12, Collections.nCopies(24, 0)).toString();
    private static final String RECORD = """
            {"label": "abc", "name": "GS", "dgrules": "Net Metering",
             "energyratestructure": [[{"rate": 0.25, "max": 500}, {"rate": 0.125}], [{"rate": 0.5, "adj": 0.25}]],
             "energyweekdayschedule": %1$s, "energyweekendschedule": %2$s,
             "demandratestructure": [[{"rate": 0}], [{"rate": 8, "adj": 1}]],
             "demandweekdayschedule": %1$s, "demandweekendschedule": %2$s,
             "flatdemandstructure": [[{"rate": 3}], [{"max": 100, "rate": 5}, {"rate": 7}]],
             "flatdemandmonths": [0,0,0,0,0,0,1,1,0,0,0,0], "demandwindow": 30}
            """.formatted(AFTERNOONS, NEVER);

    @TempDir
    Path folder;

    private UrdbFile read(String json) throws IOException {
        return UrdbFile.read(Files.writeString(folder.resolve("rate.json"), json), null);
    }

    private UrdbFile readWith(String fields) throws IOException {
        return read("{\"flatdemandstructure\": [[{\"rate\": 12}]], " + fields + "}");
    }

    @Test
    void shouldAddAdjustmentsAndKeepTiersAndSchedules() throws IOException {
        TariffCalendar calendar =
                new TariffCalendar(TariffConfigs.toTariff(read(RECORD).tariff()), ZoneOffset.UTC);

        assertThat(calendar.importPrice(JULY_NOON, 0, null)).isEqualTo(0.75);
        assertThat(calendar.importPrice(JULY_NOON.minusSeconds(1), 0, null)).isEqualTo(0.25);
        assertThat(calendar.importPrice(Instant.parse("2026-07-04T12:00:00Z"), 500, null))
                .isEqualTo(0.125);
        assertThat(calendar.demandRates("flat", calendar.billingPeriod(JULY_NOON))
                        .cost(110))
                .isEqualTo(570);
        assertThat(calendar.demandRates("tou-1", calendar.billingPeriod(JULY_NOON))
                        .cost(10))
                .isEqualTo(90);
        assertThat(calendar.window()).hasMinutes(30);
    }

    @Test
    void shouldPayForExportsOnlyAtAStatedRateOrWhenTheSiteFileSaysSo() throws IOException {
        UrdbFile selling = read(RECORD.replace("\"adj\": 0.25", "\"sell\": 0.04"));
        UrdbFile plain = read(RECORD);
        SiteFile netMetered = SiteFile.parse("""
                {id: a, timezone: UTC, limitKw: 9, chargerDefaults: {volts: 230, maxAmps: 16},
                 tariff: {urdb: rate.json, netMetering: true}}""", folder.resolve("site.yaml"));

        assertThat(TariffConfigs.toTariff(plain.tariff()).energy().sellRates()).isEmpty();
        assertThat(plain.warnings()).singleElement().asString().contains("dgrules", "exports earn nothing");
        assertThat(TariffConfigs.toTariff(selling.tariff()).energy().sellRates())
                .containsExactly(0.0, 0.04);
        assertThat(netMetered.site().calendar().exportPrice(JULY_NOON)).isEqualTo(0.75);
    }

    @Test
    void shouldReadTheApisAnswerAndAskWhichOfSeveral() throws IOException {
        assertThat(read("{\"items\": [" + RECORD + "]}")).isEqualTo(read(RECORD));
        String other = RECORD.replace("abc", "xyz").replace("GS", "LGS");
        assertThatThrownBy(() -> read("{\"items\": [" + RECORD + "," + other + "]}"))
                .hasMessageContainingAll("label: LABEL", "'xyz' is 'LGS'");
        assertThat(UrdbFile.read(folder.resolve("rate.json"), "xyz").tariff().getName())
                .isEqualTo("LGS");
    }

    @Test
    void shouldReadRatchets() throws IOException {
        assertThat(readWith("\"lookbackPercent\": 0.8, \"lookbackRange\": 6")
                        .tariff()
                        .getRatchet())
                .isEqualTo(new RatchetConfig(0.8, 6, List.of()));
        assertThat(readWith("\"lookbackpercent\": 75, \"lookbackmonths\": [false,0,0,0,0,true,1,0,0,0,0,0]")
                        .tariff()
                        .getRatchet())
                .isEqualTo(new RatchetConfig(0.75, 11, List.of(6, 7)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "coincidentratestructure": [[{"rate": 2}]]                                        | coincidentratestructure
            "energyratestructure": [[{"rate": null}]]                                         | has no rate
            "mincharge": 40                                                                   | a minimum bill
            "fixedchargefirstmeter": 19                                                       | fixedchargefirstmeter
            "demandreactivepowercharge": 0.3                                                  | reactive power
            "fueladjustmentsmonthly": [0, 0.01]                                               | fuel adjustment
            "somethingnew": 1                                                                 | somethingnew
            "flatdemandunit": "kVA"                                                           | billed per kW
            "demandwindow": 5                                                                 | 15 is used
            "demandratchetpercentage": [0.5, 0.6]                                             | differs by month
            "energyratestructure": [[{"rate": 1, "max": 200, "unit": "kWh/kW"}, {"rate": 2}]] | kWh/kW
            """)
    void shouldNameWhatIsNotModelled(String fields, String warning) throws IOException {
        assertThat(readWith(fields).warnings()).singleElement().asString().contains(warning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"items": []}                                           | no tariff in it
            {"name": "x"}                                           | not a URDB record with rates
            {"energyratestructure": [[{"rate": "a lot"}]]}          | where a number belongs
            {"energyratestructure": [[{"rate": 1}], [{"rate": 2}]]} | energyweekdayschedule needs 12 months
            {"energyratestructure": [[{"rate": 1                    | line 1: this is not valid JSON
            """)
    void shouldRefuseABrokenRecord(String json, String message) {
        assertThatThrownBy(() -> read(json)).isInstanceOf(InputException.class).hasMessageContaining(message);
    }
}
