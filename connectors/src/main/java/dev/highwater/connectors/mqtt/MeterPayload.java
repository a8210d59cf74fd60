package dev.highwater.connectors.mqtt;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the numbers in a meter's message. */
final class MeterPayload {
    static final int MAX_BYTES = 64 << 10;

    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(\\d{1,30}(\\.\\d{0,30})?|\\.\\d{1,30})([eE][+-]?\\d{1,2})?");
    private static final ObjectReader JSON =
            new JsonMapper().reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private final byte[] bytes;
    private final JsonNode json;

    MeterPayload(byte[] bytes) {
        this.bytes = bytes;
        json = bytes.length > MAX_BYTES ? MissingNode.getInstance() : parse(bytes);
    }

    /** True for JSON that is about other things: some devices send each value in a message of its own. */
    boolean omits(@Nullable String field) {
        return field != null && json.isObject() && find(json, field).isMissingNode();
    }

    /**
     * The number or the list of numbers, which may be in quotes. Empty if there is anything else.
     *
     * @param field a dotted path, whose parts may be positions in a list or keys with dots of their own
     */
    List<Double> numbers(@Nullable String field) {
        JsonNode value = field == null ? json : find(json, field);
        List<Double> numbers = new ArrayList<>();
        for (JsonNode item : value.isArray() ? value : List.of(value)) {
            String text = item.isValueNode() ? item.asText().strip() : "";
            if (!NUMBER.matcher(text).matches()) {
                return List.of();
            }
            numbers.add(Double.parseDouble(text));
        }
        return numbers;
    }

    /** Says why {@link #numbers} has none. */
    String lack(@Nullable String field) {
        if (bytes.length > MAX_BYTES) {
            return "the message is over %d bytes".formatted(MAX_BYTES);
        }
        String message = new String(bytes, StandardCharsets.UTF_8);
        return field == null
                ? "the message is not a bare number, so name its field in the site file: " + message
                : "the message has no number at '%s': %s".formatted(field, message);
    }

    private static JsonNode parse(byte[] payload) {
        try {
            return JSON.readTree(payload);
        } catch (IOException e) {
            // Registers are often sent with leading zeros, which JSON forbids.
            return TextNode.valueOf(new String(payload, StandardCharsets.UTF_8));
        }
    }

    private static JsonNode find(JsonNode json, String path) {
        JsonNode found = child(json, path);
        for (int dot = path.indexOf('.'); dot >= 0 && found.isMissingNode(); dot = path.indexOf('.', dot + 1)) {
            JsonNode inner = child(json, path.substring(0, dot));
            found = inner.isContainerNode() ? find(inner, path.substring(dot + 1)) : MissingNode.getInstance();
        }
        return found;
    }

    private static JsonNode child(JsonNode json, String key) {
        return json.isArray() && key.matches("\\d{1,6}") ? json.path(Integer.parseInt(key)) : json.path(key);
    }
}
