package dev.highwater.connectors.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.avro.MeterReading;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteMeterTest {
    private final SiteMeter register = meter(null, "kWh");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                             | kW | ` 12.5 `                           | 12.5
                             | W  | -1500                              | -1.5
                             | W  | 0001500.0                          | 1.5
                             | kW | "7"                                | 7
            ENERGY.Power     | W  | {"ENERGY": {"Power": "2500"}}      | 2.5
            meters.1.kw      | kW | {"meters": [{"kw": 1}, {"kw": 2}]} | 2
            SML.16.7.0.value | W  | {"SML": {"16.7.0": {"value": 4e3}}}| 4
            """)
    void shouldReadPowerAsMetersSendIt(String field, String unit, String payload, double kw) {
        assertThat(read(meter(field, unit), 0, payload)).contains(kw);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                  | unavailable     | not a bare number
                  | NaN             | not a bare number
                  | 12,5            | not a bare number
                  | ``              | not a bare number
                  | {"power": 1}    | name its field
            power | {"power": null} | no number at 'power'
            power | {"power": true} | no number at 'power'
            power | {"Power": 1}    | no number at 'power'
                  | 52000           | is the unit really kW?
            """)
    void shouldGiveNoReadingRatherThanAWrongOne(String field, String payload, String why) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(meter(field, "kW"), 0, payload))
                .withMessageContaining(why);
    }

    @Test
    void shouldRefuseAHugeMessage() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(register, 0, "1" + " ".repeat(MeterPayload.MAX_BYTES)))
                .withMessageContaining("over 65536 bytes");
    }

    @Test
    void shouldShowASteadyLoadAsSteadyThroughACoarseRegisterThatIsReadOften() {
        List<Double> kw = IntStream.range(0, 600)
                .mapToObj(second -> read(register, second, Double.toString(Math.floor(second / 45.0) / 10)))
                .flatMap(Optional::stream)
                .toList();
        assertThat(kw).hasSize(13).allSatisfy(value -> assertThat(value).isCloseTo(8, within(1e-6)));
    }

    @Test
    void shouldReportNoLoadWhenTheRegisterStandsStill() {
        read(register, 0, "500");
        assertThat(read(register, 299, "500")).isEmpty();
        assertThat(read(register, 300, "500")).contains(0.0);
    }

    @Test
    void shouldTakeAFallingRegisterAsAResetAndItsLeapBackAsAGlitch() {
        read(register, 0, "90000");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(register, 60, "0"))
                .withMessageContaining("reset");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(register, 120, "90002"))
                .withMessageContaining("ten times");
        assertThat(read(register, 180, "90003")).contains(60.0);
    }

    @Test
    void shouldNotPassTheMeanOverAnOutageOffAsThePresentLoad() {
        SiteMeter wattHours = meter(null, "Wh");
        read(wattHours, 0, "1000");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(wattHours, 7200, "9000"))
                .withMessageContaining("staleAfterSeconds");
        assertThat(read(wattHours, 7260, "9500")).contains(30.0);
    }

    private static SiteMeter meter(String field, String unit) {
        return new SiteMeter(new SiteMeter.Source("site", "topic", field, unit, 1200, 100));
    }

    private static Optional<Double> read(SiteMeter meter, int second, String payload) {
        return meter.read(payload.getBytes(UTF_8), Instant.ofEpochSecond(second))
                .map(MeterReading::getPowerKw);
    }
}
