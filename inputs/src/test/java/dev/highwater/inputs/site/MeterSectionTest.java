package dev.highwater.inputs.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.highwater.avro.KeepAliveConfig;
import dev.highwater.avro.MeterConfig;
import dev.highwater.avro.ModbusMeterConfig;
import dev.highwater.avro.MqttMeterConfig;
import dev.highwater.avro.MqttValueConfig;
import dev.highwater.avro.RegisterConfig;
import dev.highwater.avro.RegisterMapConfig;
import dev.highwater.avro.RegisterTable;
import dev.highwater.avro.RegisterType;
import dev.highwater.inputs.InputException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MeterSectionTest {
    private static MeterConfig meter(String keys) {
        String yaml = "id: a\ntimezone: UTC\nlimitKw: 60\nchargerDefaults: {volts: 230, maxAmps: 32}\nmeter: {%s}";
        return SiteFile.parse(yaml.formatted(keys), Path.of("site.yaml"))
                .config()
                .getMeter();
    }

    private static List<MqttValueConfig> field(String name) {
        return List.of(new MqttValueConfig(null, name, 1.0));
    }

    private static List<RegisterConfig> at(int address) {
        return List.of(new RegisterConfig(address, RegisterType.INT32, 1.0));
    }

    @Test
    void shouldKeepALoneFieldWhereEarlierReleasesLookForIt() {
        assertThat(meter("mqtt: {topic: m/+, field: -a.b}").getMqtt())
                .isEqualTo(new MqttMeterConfig("m/+", "-a.b", "kW"));
    }

    @Test
    void shouldReadEveryKeyOfMqtt() {
        MeterConfig meter = meter("""
                mqtt: {topic: m, field: [a, {topic: n, scale: 0.1}], unit: w, subtract: out, lineAmps: [i],
                  linePower: p, solar: {field: sun}, keepAlive: {topic: R/1, payload: '{"a": 1}', everySeconds: 9}}""");

        assertThat(meter.getMqtt())
                .isEqualTo(MqttMeterConfig.newBuilder()
                        .setTopic("m")
                        .setUnit("W")
                        .setSummed(List.of(new MqttValueConfig(null, "a", 1.0), new MqttValueConfig("n", null, 0.1)))
                        .setSubtract(field("out"))
                        .setLineAmps(field("i"))
                        .setLinePower(field("p"))
                        .setSolar(field("sun"))
                        .setKeepAlive(new KeepAliveConfig("R/1", "{\"a\": 1}", 9))
                        .build());
    }

    @Test
    void shouldReadEveryKeyOfModbus() {
        MeterConfig meter = meter("""
                modbus: {host: m, port: 1502, unitId: 0, pollSeconds: 2, timeoutSeconds: 3, invert: yes,
                  registers: {table: Input, type: int32, lowWordFirst: true, unit: kwh, subtract: 0x1F, lineAmps: [0],
                    total: {address: 65534, type: UInt16, scale: 0.01}, linePower: 2, solar: 4, volts: 6}}""");

        RegisterMapConfig map = RegisterMapConfig.newBuilder()
                .setTable(RegisterTable.INPUT)
                .setLowWordFirst(true)
                .setUnit("kWh")
                .setTotal(List.of(new RegisterConfig(65_534, RegisterType.UINT16, 0.01)))
                .setSubtract(at(31))
                .setLineAmps(at(0))
                .setLinePower(at(2))
                .setSolar(at(4))
                .setVolts(at(6))
                .build();
        assertThat(meter.getModbus()).isEqualTo(new ModbusMeterConfig("m", 1502, 0, 2, 3, true, 1, map));
        assertThat(meter("modbus: {host: m, sunSpecMeter: 2}").getModbus().getSunSpecMeter())
                .isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "meter-1.local", "::1", "fd00:1::2a"})
    void shouldTakeNamesAndAddressesAsHosts(String host) {
        assertThat(meter("modbus: {host: '%s'}".formatted(host)).getModbus().getHost())
                .isEqualTo(host);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            mqtt: {topic: m}, modbus: {host: m}                  | both mqtt and modbus
            mqtt: {topic: m, lineamps: [a]}                      | did you mean 'lineAmps'?
            mqtt: {topic: m, lineAmps: [a, b, c, n]}             | lineAmps has 4 values; list one for each of L1
            mqtt: {topic: m, lineAmps: [a, a, c]}                | lineAmps is 'a'; write each value once
            mqtt: {topic: m, lineAmps: [[a, b]]}                 | no list inside the list
            mqtt: {topic: m, linePower: [a]}                     | add lineAmps
            mqtt: {topic: m, field: []}                          | field is an empty list
            mqtt: {topic: m, solar: {topic: pv/+}}               | topic is 'pv/+'; write one topic
            mqtt: {topic: m, solar: {field: a, scale: 0}}        | scale is '0'; write what to multiply
            mqtt: {topic: m, keepAlive: {payload: a}}            | keepAlive needs a value for topic
            mqtt: {topic: m, keepAlive: {topic: k, payload: {a: 1}}} | in single quotes
            mqtt: {topic: m, keepAlive: {topic: k, everySeconds: 0}} | everySeconds is '0'; write a whole number from 1
            modbus: {port: 502}                                  | modbus needs a value for host
            modbus: {host: 'm:502'}                              | host is 'm:502'; write only a name
            modbus: {host: 'tcp://m'}                            | host is 'tcp://m'; write only a name
            modbus: {host: m, unitId: 256}                       | unitId is '256'; write a whole number from 0 to 255
            staleAfterSeconds: 8, modbus: {host: m}              | raise staleAfterSeconds to 10 or more
            modbus: {host: m, sunSpecMeter: 1, registers: {}}    | both sunSpecMeter and registers
            modbus: {host: m, registers: {total: 1}}             | needs a value for type
            modbus: {host: m, registers: {type: flaot32, total: 1}}  | did you mean 'float32'?
            modbus: {host: m, registers: {type: int16, total: []}}   | total is an empty list
            modbus: {host: m, registers: {type: int16, total: 300053}} | total is '300053'; write a register's address
            modbus: {host: m, registers: {type: int16, total: 0034}}   | such as 52 or 0x34
            modbus: {host: m, registers: {type: int16, total: [1, 1]}} | each address once
            """)
    void shouldNameTheKeyTheValueAndTheFix(String keys, String complaint) {
        assertThatThrownBy(() -> meter(keys)).isInstanceOf(InputException.class).hasMessageContaining(complaint);
    }
}
