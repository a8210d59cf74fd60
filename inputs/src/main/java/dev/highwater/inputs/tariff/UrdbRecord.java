package dev.highwater.inputs.tariff;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.highwater.inputs.text.Words;
import dev.highwater.optimizer.check.Require;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The fields of one object in a URDB record, by their names in lower case. */
final class UrdbRecord {
    private final Map<String, JsonNode> fields = new LinkedHashMap<>();

    UrdbRecord(JsonNode object) {
        Require.that(object.isObject(), "this is not a URDB record: found " + Words.quote(object.toString()));
        object.properties()
                .forEach(field -> fields.put(field.getKey().strip().toLowerCase(Locale.ROOT), field.getValue()));
    }

    Set<String> names() {
        return fields.keySet();
    }

    JsonNode get(String name) {
        return fields.getOrDefault(name, MissingNode.getInstance());
    }

    /** True when the field says something: it is not absent, empty, false or all zeros. */
    boolean has(String name) {
        return saysSomething(get(name));
    }

    String text(String name) {
        return get(name).asText("").strip();
    }

    /** 0 when absent. */
    double number(String name) {
        return number(name, get(name));
    }

    List<Double> numbers(String name) {
        return list(name, get(name)).stream().map(item -> number(name, item)).toList();
    }

    static List<JsonNode> list(String name, JsonNode node) {
        Require.that(
                node.isArray() || !saysSomething(node),
                "%s holds %s where a list belongs".formatted(name, Words.quote(node.toString())));
        List<JsonNode> items = new ArrayList<>();
        node.forEach(items::add);
        return items;
    }

    static double number(String name, JsonNode node) {
        String text = node.isContainerNode() ? node.toString() : node.asText("").strip();
        if (text.isEmpty() || node.isBoolean()) {
            return node.asBoolean() ? 1 : 0;
        }
        Require.that(
                text.matches("[-+]?(\\d{1,40}(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d{1,2})?"),
                "%s holds %s where a number belongs".formatted(name, Words.quote(text)));
        return Double.parseDouble(text);
    }

    private static boolean saysSomething(JsonNode node) {
        if (node.isArray()) {
            return node.valueStream().anyMatch(UrdbRecord::saysSomething);
        }
        return node.isObject() ? !node.isEmpty() : !node.asText("").strip().matches("|false|0(\\.0*)?");
    }
}
