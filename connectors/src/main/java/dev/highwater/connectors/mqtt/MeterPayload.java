package dev.highwater.connectors.mqtt;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the number in a meter's message. */
final class MeterPayload {
    static final int MAX_BYTES = 64 << 10;

    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(\\d{1,30}(\\.\\d{0,30})?|\\.\\d{1,30})([eE][+-]?\\d{1,2})?");
    private static final ObjectReader JSON =
            new JsonMapper().reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private MeterPayload() {}

    /**
     * The number, which may be in quotes.
     *
     * @param field a dotted path, whose parts may be positions in a list or keys with dots of their own
     * @throws IllegalArgumentException saying why there is none
     */
    static double number(byte[] payload, @Nullable String field) {
        if (payload.length > MAX_BYTES) {
            throw new IllegalArgumentException("the message is over %d bytes".formatted(MAX_BYTES));
        }
        JsonNode value = field == null ? parse(payload) : find(parse(payload), field);
        String text = value.isValueNode() ? value.asText().strip() : "";
        if (NUMBER.matcher(text).matches()) {
            return Double.parseDouble(text);
        }
        String message = new String(payload, StandardCharsets.UTF_8);
        throw new IllegalArgumentException(
                field == null
                        ? "the message is not a bare number, so name its field in the site file: " + message
                        : "the message has no number at '%s': %s".formatted(field, message));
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
