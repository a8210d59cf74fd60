package dev.highwater.inputs.grid;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.inputs.InputException;
import dev.highwater.inputs.grid.Grid.Row;
import dev.highwater.inputs.text.Json;
import dev.highwater.inputs.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** JSON objects as rows, with their keys for a header. ACN-Data's files are the usual case. */
final class JsonRecords {
    private static final int MAX_KEYS = 200;

    private JsonRecords() {}

    static Grid grid(Path file, TextFile text) {
        List<Map<String, String>> records = new ArrayList<>();
        Set<String> keys = new LinkedHashSet<>();
        for (JsonNode item : unwrapped(Json.values(file, text))) {
            Map<String, String> fields = new LinkedHashMap<>();
            flatten(item, fields);
            keys.addAll(fields.keySet());
            records.add(fields);
            if (keys.size() > MAX_KEYS) {
                throw new InputException(file, "its records have more than the limit of %d keys".formatted(MAX_KEYS));
            }
        }
        List<Row> rows = new ArrayList<>(List.of(new Row(0, List.copyOf(keys))));
        for (Map<String, String> fields : records) {
            rows.add(new Row(
                    rows.size(),
                    keys.stream().map(key -> fields.getOrDefault(key, "")).toList()));
        }
        return Grid.ofRecords("JSON", rows);
    }

    /** An API's answer holds its records in a list beside some details; a lone record has many fields of its own. */
    private static List<JsonNode> unwrapped(List<JsonNode> values) {
        if (values.size() != 1 || values.get(0).has("userInputs")) {
            return values;
        }
        return values.get(0)
                .valueStream()
                .filter(field ->
                        field.isArray() && (field.isEmpty() || field.get(0).isObject()))
                .max(Comparator.comparingInt(JsonNode::size))
                .map(list -> list.valueStream().toList())
                .orElse(values);
    }

    /** Outer keys win. Of a list only the first entry counts: later ones are what a driver said later in the stay. */
    private static void flatten(JsonNode object, Map<String, String> fields) {
        for (Map.Entry<String, JsonNode> field : object.properties()) {
            if (field.getValue().isValueNode()) {
                fields.putIfAbsent(field.getKey(), field.getValue().asText(""));
            }
        }
        for (JsonNode value : object) {
            if (value.isContainerNode()) {
                flatten(value.isArray() ? value.path(0) : value, fields);
            }
        }
    }
}
