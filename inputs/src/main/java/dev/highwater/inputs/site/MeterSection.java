package dev.highwater.inputs.site;

import dev.highwater.avro.MeterConfig;
import dev.highwater.avro.SiteConfig;
import dev.highwater.inputs.yaml.Section;
import dev.highwater.inputs.yaml.Value;
import java.util.List;

/** A site file's {@code meter}, and the rules that its {@code mqtt} and {@code modbus} share. */
final class MeterSection {
    private static final int LINES = 3;
    private static final int MOST_VALUES = 12;

    private MeterSection() {}

    static MeterConfig read(Value value, SiteConfig site) {
        Section keys = value.section(
                "includesChargers", "staleAfterSeconds", "assumedLoadKw", "volts", "phases", "mqtt", "modbus");
        MeterConfig meter = MeterConfig.newBuilder().build();
        keys.flag("includesChargers", meter::setIncludesChargers);
        keys.whole("staleAfterSeconds", meter::setStaleAfterSeconds);
        keys.number("assumedLoadKw", meter::setAssumedLoadKw);
        keys.number("volts", meter::setVolts);
        keys.whole("phases", meter::setPhases);
        value.checked(() -> SiteConfigs.meter(meter, site.getChargerDefaults()));
        if (keys.has("mqtt") && keys.has("modbus")) {
            throw value.error("meter has both mqtt and modbus; keep the one that its readings come by");
        }
        keys.find("mqtt").ifPresent(mqtt -> meter.setMqtt(MqttSection.read(mqtt, meter.getStaleAfterSeconds())));
        keys.find("modbus")
                .ifPresent(modbus -> meter.setModbus(ModbusSection.read(modbus, meter.getStaleAfterSeconds())));
        return meter;
    }

    static String unit(Value value) {
        return value.oneOf(List.of("W", "kW", "Wh", "kWh"));
    }

    static double scale(Value value) {
        if (value.number() == 0) {
            throw value.expected("what to multiply the value by, such as 0.1 or -1");
        }
        return value.number();
    }

    /** The values under a key that sums them. */
    static List<Value> terms(Section keys, String key) {
        return atMost(keys, key, MOST_VALUES, "at most " + MOST_VALUES);
    }

    /** The values under {@code lineAmps} or {@code linePower}. */
    static List<Value> lines(Section keys, String key) {
        List<Value> lines = atMost(keys, key, LINES, "one for each of L1, L2 and L3");
        if (!lines.isEmpty() && keys.items("lineAmps").isEmpty()) {
            throw lines.get(0).error(key + " only tells which way the currents flow; add lineAmps");
        }
        return lines;
    }

    /** The pause between the requests that bring readings. */
    static void checkPause(Value section, String key, int seconds, int staleAfterSeconds) {
        if (2 * seconds > staleAfterSeconds) {
            throw section.error(
                    "%s is %d and staleAfterSeconds is %d, so the meter would keep going stale; lower %s, or raise staleAfterSeconds to %d or more"
                            .formatted(key, seconds, staleAfterSeconds, key, 2 * seconds));
        }
    }

    private static List<Value> atMost(Section keys, String key, int most, String right) {
        List<Value> items = keys.items(key);
        if (items.isEmpty() && keys.has(key)) {
            throw keys.find(key).orElseThrow().error(key + " is an empty list; put the meter's values in it");
        }
        if (items.size() > most) {
            throw items.get(most).error("%s has %d values; list %s".formatted(key, items.size(), right));
        }
        return items;
    }
}
