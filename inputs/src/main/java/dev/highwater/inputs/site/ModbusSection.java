package dev.highwater.inputs.site;

import dev.highwater.avro.ModbusMeterConfig;
import dev.highwater.avro.RegisterConfig;
import dev.highwater.avro.RegisterMapConfig;
import dev.highwater.avro.RegisterTable;
import dev.highwater.avro.RegisterType;
import dev.highwater.inputs.yaml.Section;
import dev.highwater.inputs.yaml.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A site file's {@code meter.modbus}. */
final class ModbusSection {
    private static final String NAME_OR_IPV4 = "[\\w.-]{1,253}";
    private static final String IPV6 = "(\\p{XDigit}{0,4}:){2,7}[\\p{XDigit}.]{1,15}";

    private ModbusSection() {}

    static ModbusMeterConfig read(Value value, int staleAfterSeconds) {
        Section keys = value.section(
                "host", "port", "unitId", "pollSeconds", "timeoutSeconds", "invert", "sunSpecMeter", "registers");
        Value host = keys.require("host", "192.168.1.50");
        if (!host.matches(NAME_OR_IPV4) && !host.matches(IPV6)) {
            throw host.expected("only a name or an IP address, such as 192.168.1.50; the port has the key 'port'");
        }
        ModbusMeterConfig modbus =
                ModbusMeterConfig.newBuilder().setHost(host.text()).build();
        keys.whole("port", 1, 65_535, modbus::setPort);
        keys.whole("unitId", 0, 255, modbus::setUnitId);
        keys.whole("pollSeconds", 1, 3600, modbus::setPollSeconds);
        keys.whole("timeoutSeconds", 1, 60, modbus::setTimeoutSeconds);
        keys.flag("invert", modbus::setInvert);
        keys.whole("sunSpecMeter", 1, 16, modbus::setSunSpecMeter);
        if (keys.has("sunSpecMeter") && keys.has("registers")) {
            throw value.error("modbus has both sunSpecMeter and registers; a SunSpec meter needs no registers");
        }
        keys.find("registers").map(ModbusSection::map).ifPresent(modbus::setRegisters);
        MeterSection.checkPause(value, "pollSeconds", modbus.getPollSeconds(), staleAfterSeconds);
        return modbus;
    }

    private static RegisterMapConfig map(Value value) {
        Section keys = value.section(
                "table",
                "type",
                "lowWordFirst",
                "unit",
                "total",
                "subtract",
                "lineAmps",
                "linePower",
                "solar",
                "volts");
        RegisterType type = choice(keys.require("type", "float32"), RegisterType.class);
        keys.require("total", "52");
        RegisterMapConfig map = RegisterMapConfig.newBuilder()
                .setTotal(registers(MeterSection.terms(keys, "total"), type))
                .setSubtract(registers(MeterSection.terms(keys, "subtract"), type))
                .setLineAmps(registers(MeterSection.lines(keys, "lineAmps"), type))
                .setLinePower(registers(MeterSection.lines(keys, "linePower"), type))
                .setSolar(registers(MeterSection.terms(keys, "solar"), type))
                .setVolts(registers(MeterSection.terms(keys, "volts"), type))
                .build();
        keys.find("table").ifPresent(table -> map.setTable(choice(table, RegisterTable.class)));
        keys.flag("lowWordFirst", map::setLowWordFirst);
        keys.find("unit").map(MeterSection::unit).ifPresent(map::setUnit);
        return map;
    }

    private static List<RegisterConfig> registers(List<Value> items, RegisterType usual) {
        List<RegisterConfig> registers = new ArrayList<>();
        for (Value item : items) {
            RegisterConfig register = register(item, usual);
            if (registers.contains(register)) {
                throw item.expected("each address once");
            }
            registers.add(register);
        }
        return registers;
    }

    private static RegisterConfig register(Value item, RegisterType usual) {
        if (item.isText() || item.isList()) {
            return new RegisterConfig(address(item), usual, 1.0);
        }
        Section keys = item.section("address", "type", "scale");
        return new RegisterConfig(
                address(keys.require("address", "52")),
                keys.find("type").map(type -> choice(type, RegisterType.class)).orElse(usual),
                keys.find("scale").map(MeterSection::scale).orElse(1.0));
    }

    private static int address(Value value) {
        if (value.matches("0[xX]\\p{XDigit}{1,4}")) {
            return Integer.decode(value.text());
        }
        // A manual's 0034 is most often hexadecimal.
        if (value.matches("0|[1-9]\\d{0,4}") && value.whole() <= 0xFFFF) {
            return value.whole();
        }
        throw value.expected("a register's address from 0 to 65535, such as 52 or 0x34");
    }

    private static <E extends Enum<E>> E choice(Value value, Class<E> kind) {
        List<String> names = Arrays.stream(kind.getEnumConstants())
                .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                .filter(name -> !name.equals("unknown"))
                .toList();
        return Enum.valueOf(kind, value.oneOf(names).toUpperCase(Locale.ROOT));
    }
}
