package dev.highwater.inputs.data;

import static dev.highwater.inputs.data.Samples.BERLIN;
import static dev.highwater.inputs.data.Samples.save;
import static dev.highwater.inputs.data.Samples.spans;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriceAndTemperatureTest {
    @TempDir
    Path folder;

    private Path twoHours(String column, String first, String second) {
        return save(folder, "time,%s\n2024-05-14T00:00Z,%s\n2024-05-14T01:00Z,%s".formatted(column, first, second));
    }

    @Test
    void shouldReadEntsoeOnItsOwnClockAcrossBothChanges() {
        Loaded<Span> loaded = PriceFile.read(save(folder, """
                "MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|XX"
                "31.03.2024 01:00 - 31.03.2024 02:00","50.00","EUR"
                "31.03.2024 02:00 - 31.03.2024 03:00","",""
                "31.03.2024 03:00 - 31.03.2024 04:00","-5.00","EUR"
                "27.10.2024 02:00 - 27.10.2024 03:00","80.00","EUR"
                "27.10.2024 02:00 - 27.10.2024 03:00","0.00","EUR"
                "27.10.2024 03:00 - 27.10.2024 04:00","-",""
                """), ReadOptions.in(ZoneId.of("Europe/Lisbon")));

        assertThat(loaded.rows().subList(0, 2)).isEqualTo(spans("2024-03-31T00:00:00Z", 60, 0.05, -0.005));
        assertThat(loaded.rows().subList(2, 4)).isEqualTo(spans("2024-10-27T00:00:00Z", 60, 0.08, 0));
        assertThat(loaded.report().rowsSetAside()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({
        "price,0.25,-0.5",
        "pricePerKwh,$0.25,-$0.50",
        "Preis (ct/kWh),25,-50",
        "LMP ($/MWh),250,(500)",
        "price_eur_mwh,250,-500"
    })
    void shouldGivePricesPerKwh(String column, String first, String second) {
        assertThat(PriceFile.read(twoHours(column, first, second), BERLIN).rows())
                .isEqualTo(spans("2024-05-14T00:00:00Z", 60, 0.25, -0.5));
    }

    @Test
    void shouldAskForTheUnitOfLargePrices() {
        Path file = twoHours("price", "62", "48");

        assertThatThrownBy(() -> PriceFile.read(file, BERLIN))
                .hasMessageContaining("--unit price=cents/kWh or /kWh or /MWh");
        assertThat(PriceFile.read(file, BERLIN.withUnit("price", "/MWh"))
                        .rows()
                        .get(0)
                        .value())
                .isEqualTo(0.062);
    }

    @ParameterizedTest
    @CsvSource({"Hour,0", "Hour,1", "Hour Ending,1"})
    void shouldReadNumberedHours(String column, int first) {
        String rows = IntStream.range(0, 24)
                .mapToObj(hour -> "2024-05-14," + (hour + first) + "," + hour)
                .collect(Collectors.joining("\n"));

        assertThat(PriceFile.read(save(folder, "Date," + column + ",price_per_kwh\n" + rows), BERLIN)
                        .rows())
                .isEqualTo(spans(
                        "2024-05-13T22:00:00Z",
                        60,
                        IntStream.range(0, 24).asDoubleStream().toArray()));
    }

    @ParameterizedTest
    @CsvSource({"celsius,35,-10", "temperature,35,-10", "Temp (\u00B0F),95,14", "ambient,95 \u00B0F,-10 \u00B0C"})
    void shouldGiveTemperaturesInCelsius(String column, String first, String second) {
        assertThat(TemperatureFile.read(twoHours(column, first, second), BERLIN).rows())
                .isEqualTo(spans("2024-05-14T00:00:00Z", 60, 35, -10));
    }
}
