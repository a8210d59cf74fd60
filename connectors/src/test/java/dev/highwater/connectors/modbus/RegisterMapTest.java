package dev.highwater.connectors.modbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import dev.highwater.avro.MeterReading;
import dev.highwater.avro.RegisterConfig;
import dev.highwater.avro.RegisterMapConfig;
import dev.highwater.avro.RegisterTable;
import dev.highwater.avro.RegisterType;
import dev.highwater.connectors.modbus.StandInMeter.Fault;
import dev.highwater.connectors.modbus.StandInMeter.Request;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegisterMapTest extends MeterFixture {
    private final RegisterMapConfig map = RegisterMapConfig.newBuilder()
            .setTotal(at(RegisterType.FLOAT32, 52))
            .build();

    RegisterMapTest() {
        config.setRegisters(map);
        device.floats(52, 13_800);
    }

    private static List<RegisterConfig> at(RegisterType type, int... addresses) {
        return IntStream.of(addresses)
                .mapToObj(address -> new RegisterConfig(address, type, 1.0))
                .toList();
    }

    private void hold(String hex) {
        device.words(
                52,
                Stream.of(hex.split(" "))
                        .mapToInt(word -> Integer.parseInt(word, 16))
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource({
        "INT16,   false, 1,   FC18,                -1",
        "UINT16,  false, 1,   FC18,                64.536",
        "INT32,   false, 0.5, FFFE 7960,           -50",
        "INT32,   true,  -1,  7960 FFFE,           100",
        "UINT32,  false, 1,   0001 86A0,           100",
        "INT64,   false, 1,   FFFF FFFF FFFE 7960, -100",
        "UINT64,  true,  1,   86A0 0001 0000 0000, 100",
        "FLOAT32, false, 1,   4657 A000,           13.8",
        "FLOAT32, true,  1,   A000 4657,           13.8",
        "FLOAT64, false, 1,   40CA F400 0000 0000, 13.8"
    })
    void shouldReadEveryType(RegisterType type, boolean lowWordFirst, double scale, String hex, double kw)
            throws Exception {
        map.setTotal(List.of(new RegisterConfig(52, type, scale)));
        map.setLowWordFirst(lowWordFirst);
        hold(hex);

        assertThat(read().getPowerKw()).isEqualTo(kw);
    }

    @ParameterizedTest
    @CsvSource({
        "INT16,   8000,      not available",
        "INT16,   7FFF,      not available",
        "UINT16,  FFFF,      not available",
        "INT32,   8000 0000, not available",
        "UINT32,  FFFF FFFF, not available",
        "FLOAT32, FFFF FFFF, not available",
        "FLOAT32, 7F80 0000, not available",
        "INT32,   FFFF FFFF, blank",
        "FLOAT32, 0000 0000, blank",
        "FLOAT32, 0000 4657, blank",
        "UINT32,  4657 A000, ten times",
        "FLOAT64, 4657 A000, was refused"
    })
    void shouldGiveNoReadingRatherThanAWrongOne(RegisterType type, String hex, String why) {
        map.setTotal(at(type, 52));
        hold(hex);

        assertNoReading(why);
    }

    @Test
    void shouldAskForNeighboursTogetherAndNeverForAGap() throws Exception {
        map.setTable(RegisterTable.INPUT);
        map.setVolts(at(RegisterType.FLOAT32, 0));
        map.setLineAmps(at(RegisterType.FLOAT32, 10, 8, 6));
        map.setSolar(at(RegisterType.UINT16, 12));
        device.floats(0, 230).floats(6, 3, 2, 55).words(12, 4000);

        MeterReading reading = read();

        assertThat(reading.getLineAmps()).containsExactly(55.0, 2.0, 3.0);
        assertThat(reading.getSolarKw()).isEqualTo(4);
        assertThat(device.requests)
                .containsExactly(new Request(1, 4, 0, 2), new Request(1, 4, 6, 7), new Request(1, 4, 52, 2));
    }

    @Test
    void shouldReadEnergyRegistersOfAMeterThatFacesTheOtherWay() throws Exception {
        map.setUnit("Wh");
        map.setTotal(at(RegisterType.UINT16, 1));
        map.setSubtract(at(RegisterType.UINT16, 2, 3));
        config.setInvert(true);
        device.words(1, 500, 1000, 2000);
        assertThat(read()).isNull();

        now = now.plusSeconds(60);
        device.words(1, 550, 1000, 2250);
        assertThat(read().getPowerKw()).isEqualTo(12);
    }

    @ParameterizedTest
    @CsvSource({
        "SILENT, no answer within 1 s",
        "DRIPS, no answer within 1 s",
        "HANGS_UP, at 52",
        "SHORT_ANSWER, at 52",
        "CUT_ANSWER, at 52",
        "OTHER_TRANSACTION, no answer within 1 s",
        "NOT_MODBUS, no answer within 1 s",
        "GATEWAY_LOST_IT, at 52"
    })
    void shouldGiveNoReadingThroughAFaultAndThenRecover(Fault fault, String why) {
        config.setTimeoutSeconds(1);
        device.fault = fault;
        assertNoReading(why);

        device.fault = Fault.NONE;
        device.floats(52, 9000);
        await().atMost(Duration.ofMinutes(1)).ignoreExceptions().until(() -> read().getPowerKw() == 9);
    }

    @Test
    void shouldGiveNoReadingWhenTheVoltageIsGarbage() {
        map.setVolts(at(RegisterType.FLOAT32, 0));
        device.words(0, 0x7000, 0x4366);
        assertNoReading("is no voltage");
    }

    @Test
    void shouldGiveNoReadingWhenTheTotalIsNothingBesideItsLines() {
        map.setVolts(at(RegisterType.FLOAT32, 0));
        device.floats(0, 230);
        device.floats(12, 9200, 2300, 2300);
        device.floats(52, 0.001f);
        map.setLinePower(at(RegisterType.FLOAT32, 12, 14, 16));
        assertNoReading("the lines add up to 13.8 kW");
    }

    @Test
    void shouldGiveNoReadingWhenTheAnswersAreTooSlowInAll() {
        map.setVolts(at(RegisterType.FLOAT32, 0, 4));
        device.floats(0, 230, 230, 230);
        config.setTimeoutSeconds(1);
        device.delayMs = 400;

        // On a busy machine one answer alone may be too late, which is said in other words.
        assertThatIOException().isThrownBy(this::read).withMessageMatching(".*(in all|within 1 s)");
    }

    @ParameterizedTest
    @CsvSource({"127.0.0.1, 127.0.0.0/30", "localhost, 127.0.0.1", "127.0.0.1, ' 127.0.0.1'"})
    void shouldConnectToAnAllowedHost(String host, String allowed) throws Exception {
        config.setHost(host);
        allowedHosts = List.of("meter.invalid", allowed);

        assertThat(read().getPowerKw()).isEqualTo(13.8);
    }

    @ParameterizedTest
    @CsvSource({"127.0.0.1, 127.0.1.0/24", "localhost, 127.0.0.2", "127.0.0.1, localhost"})
    void shouldNotConnectToAnyOther(String host, String allowed) {
        config.setHost(host);
        allowedHosts = List.of(allowed);

        assertNoReading("--modbus-allowed-hosts");
        assertThat(device.connections).isEmpty();
    }
}
