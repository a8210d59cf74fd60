package dev.highwater.connectors.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.avro.MeterReading;
import dev.highwater.avro.MqttMeterConfig;
import dev.highwater.avro.MqttValueConfig;
import dev.highwater.connectors.meter.MeteredSite;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
            ENERGY.Power     | W  | {"ENERGY": {"Power": [20, "30", -5]}} | 0.045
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
            power | {"power": []}   | no number at 'power'
            power | {"power": [1, null]} | no number at 'power'
            power | {"power": [[1]]} | no number at 'power'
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
                .withMessageContaining("glitch");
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

    @Test
    void shouldSumFieldsLessTheExportAndScaleEach() {
        SiteMeter meter = meter(MqttMeterConfig.newBuilder()
                .setSummed(fields("a", "b"))
                .setSubtract(List.of(new MqttValueConfig(null, "out", 0.001))));

        assertThat(read(meter, 0, "{\"a\": 3, \"b\": 4, \"out\": 500}")).contains(6.5);
    }

    @Test
    void shouldGiveNoReadingWithoutEveryCurrent() {
        SiteMeter meter = meter(MqttMeterConfig.newBuilder().setField("kw").setLineAmps(fields("a", "b")));

        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(meter, 0, "{\"kw\": 9, \"a\": 3}"))
                .withMessageContaining("no number at 'b'");
        assertThat(send(meter, 1, "topic", "{\"b\": 36}").orElseThrow().getLineAmps())
                .containsExactly(3.0, 36.0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(meter, 2, "{\"kw\": 9, \"a\": null, \"b\": 36}"))
                .withMessageContaining("no number at 'a'");
    }

    @Test
    void shouldNotRenewAReadingWithAMessageAboutSomethingElse() {
        SiteMeter meter = meter(MqttMeterConfig.newBuilder().setField("kw").setSolar(topics("sun")));
        read(meter, 0, "{\"kw\": 9}");

        assertThat(send(meter, 1, "sun", "4")).isEmpty();
        assertThatIllegalArgumentException().isThrownBy(() -> read(meter, 2, "{\"volts\": 230}"));
    }

    @Test
    void shouldWaitForEveryTopicAndStopWhenOneFallsSilent() {
        SiteMeter meter = meter(MqttMeterConfig.newBuilder().setSummed(topics("l1", "l2")));

        assertThat(meter.topics()).containsExactlyInAnyOrder("l1", "l2");
        assertThat(send(meter, 0, "l1", "3")).isEmpty();
        assertThat(send(meter, 0, "l2", "40").map(MeterReading::getPowerKw)).contains(43.0);
        assertThat(send(meter, 600, "l1", "4").map(MeterReading::getPowerKw)).contains(44.0);
        assertThat(send(meter, 601, "l1", "4")).isEmpty();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> send(meter, 661, "l1", "4"))
                .withMessageContaining("topic 'l2'");
    }

    @Test
    void shouldForgetAValueThatItsDeviceWithdraws() {
        SiteMeter meter = meter(MqttMeterConfig.newBuilder().setSummed(topics("l1", "l2")));
        send(meter, 0, "l2", "40");

        assertThatIllegalArgumentException().isThrownBy(() -> send(meter, 1, "l2", ""));
        assertThat(send(meter, 2, "l1", "3")).isEmpty();
    }

    @Test
    void shouldReadOnWithoutSolarWhenTheInverterSleeps() {
        SiteMeter meter = meter(MqttMeterConfig.newBuilder().setSolar(topics("east", "west")));
        send(meter, 0, "east", "4");
        send(meter, 0, "west", "3");
        assertThat(send(meter, 1, "topic", "9").orElseThrow().getSolarKw()).isEqualTo(7);

        send(meter, 2, "west", "null");
        assertThat(send(meter, 3, "topic", "9").orElseThrow().getSolarKw()).isNull();
    }

    @Test
    void shouldNotTakeACurrentForExportOnTheWordOfAnOldPower() {
        SiteMeter meter =
                meter(MqttMeterConfig.newBuilder().setLineAmps(topics("amps")).setLinePower(topics("kw")));
        send(meter, 0, "kw", "-12.6");
        send(meter, 0, "topic", "1");

        assertThat(send(meter, 1, "amps", "55").orElseThrow().getLineAmps().get(0))
                .isNegative();
        assertThat(send(meter, 11, "amps", "55").orElseThrow().getLineAmps()).containsExactly(55.0);
    }

    private static SiteMeter meter(String field, String unit) {
        return meter(MqttMeterConfig.newBuilder().setField(field).setUnit(unit));
    }

    private static SiteMeter meter(MqttMeterConfig.Builder mqtt) {
        MeteredSite site = new MeteredSite("site", Duration.ofMinutes(20), 100, 230, 3);
        return new SiteMeter(new SiteMeter.Source(site, mqtt.setTopic("topic").build()));
    }

    private static List<MqttValueConfig> fields(String... fields) {
        return Stream.of(fields)
                .map(field -> new MqttValueConfig(null, field, 1.0))
                .toList();
    }

    private static List<MqttValueConfig> topics(String... topics) {
        return Stream.of(topics)
                .map(topic -> new MqttValueConfig(topic, null, 1.0))
                .toList();
    }

    private static Optional<MeterReading> send(SiteMeter meter, int second, String topic, String payload) {
        return meter.read(topic, payload.getBytes(UTF_8), Instant.ofEpochSecond(second));
    }

    private static Optional<Double> read(SiteMeter meter, int second, String payload) {
        return send(meter, second, "topic", payload).map(MeterReading::getPowerKw);
    }
}
