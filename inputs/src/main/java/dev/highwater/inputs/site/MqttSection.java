package dev.highwater.inputs.site;

import dev.highwater.avro.KeepAliveConfig;
import dev.highwater.avro.MqttMeterConfig;
import dev.highwater.avro.MqttValueConfig;
import dev.highwater.inputs.yaml.Section;
import dev.highwater.inputs.yaml.Value;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A site file's {@code meter.mqtt}. */
final class MqttSection {
    private MqttSection() {}

    static MqttMeterConfig read(Value value, int staleAfterSeconds) {
        Section keys =
                value.section("topic", "field", "unit", "subtract", "lineAmps", "linePower", "solar", "keepAlive");
        MqttMeterConfig mqtt = MqttMeterConfig.newBuilder()
                .setTopic(keys.require("topic", "meters/main/power").text())
                .setSubtract(values(MeterSection.terms(keys, "subtract")))
                .setLineAmps(values(MeterSection.lines(keys, "lineAmps")))
                .setLinePower(values(MeterSection.lines(keys, "linePower")))
                .setSolar(values(MeterSection.terms(keys, "solar")))
                .build();
        keys.find("field").ifPresent(field -> {
            if (field.isText()) {
                mqtt.setField(field.text());
            } else {
                mqtt.setSummed(values(MeterSection.terms(keys, "field")));
            }
        });
        keys.find("unit").map(MeterSection::unit).ifPresent(mqtt::setUnit);
        keys.find("keepAlive").ifPresent(keepAlive -> mqtt.setKeepAlive(keepAlive(keepAlive, staleAfterSeconds)));
        return mqtt;
    }

    private static List<MqttValueConfig> values(List<Value> items) {
        Set<MqttValueConfig> seen = new HashSet<>();
        return items.stream()
                .map(item -> {
                    MqttValueConfig value = value(item);
                    if (!seen.add(value)) {
                        throw item.expected("each value once");
                    }
                    return value;
                })
                .toList();
    }

    private static MqttValueConfig value(Value item) {
        MqttValueConfig value = MqttValueConfig.newBuilder().build();
        if (item.isList()) {
            throw item.expected("a field, or {topic: TOPIC, field: FIELD}, with no list inside the list");
        } else if (item.isText()) {
            value.setField(item.text());
        } else {
            Section keys = item.section("topic", "field", "scale");
            keys.find("topic").map(MqttSection::topic).ifPresent(value::setTopic);
            keys.text("field", value::setField);
            keys.find("scale").map(MeterSection::scale).ifPresent(value::setScale);
        }
        return value;
    }

    private static KeepAliveConfig keepAlive(Value value, int staleAfterSeconds) {
        Section keys = value.section("topic", "payload", "everySeconds");
        KeepAliveConfig keepAlive = KeepAliveConfig.newBuilder()
                .setTopic(topic(keys.require("topic", "R/PORTAL-ID/keepalive")))
                .build();
        keys.find("payload").ifPresent(payload -> {
            if (!payload.isText()) {
                throw payload.expected("it in single quotes, such as '{\"id\": 1}'");
            }
            keepAlive.setPayload(payload.text());
        });
        keys.whole("everySeconds", 1, 3600, keepAlive::setEverySeconds);
        MeterSection.checkPause(value, "everySeconds", keepAlive.getEverySeconds(), staleAfterSeconds);
        return keepAlive;
    }

    private static String topic(Value value) {
        if (value.matches(".*[+#].*")) {
            throw value.expected("one topic, without the wildcards + and #");
        }
        return value.text();
    }
}
