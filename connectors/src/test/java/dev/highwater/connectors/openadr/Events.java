package dev.highwater.connectors.openadr;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.connectors.bridge.ClientTls;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;

/** Small events for tests. All times are on one day. */
final class Events {
    static final String LIMIT = "IMPORT_CAPACITY_LIMIT";

    private static final JsonMapper RELAXED = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
            .build();

    private Events() {}

    static Instant at(String hoursAndMinutes) {
        return Instant.parse("2026-07-01T" + hoursAndMinutes + ":00Z");
    }

    static String span(Instant start, Instant end) {
        return start.toString().substring(11, 16) + "-" + end.toString().substring(11, 16);
    }

    /** One interval for each value. */
    static ObjectNode event(String id, String type, String start, String duration, double... values) {
        ObjectNode event = json("{programID: 'p1', objectType: 'EVENT'}").put("id", id);
        event.put("createdDateTime", at("08:00").toString())
                .put("modificationDateTime", at("08:00").toString());
        event.putObject("intervalPeriod")
                .put("start", start.length() == 5 ? at(start).toString() : start)
                .put("duration", duration);
        event.putArray("intervals");
        for (int i = 0; i < values.length; i++) {
            event.withArray("intervals")
                    .add(json("{id: %d, payloads: [{type: '%s', values: [%s]}]}".formatted(7 + i, type, values[i])));
        }
        return event;
    }

    /** The event with further fields, given as relaxed JSON without its braces. */
    static ObjectNode with(ObjectNode event, String fields) {
        return event.setAll(json("{" + fields + "}"));
    }

    static ObjectNode json(String relaxed) {
        try {
            return (ObjectNode) RELAXED.readTree(relaxed);
        } catch (JsonProcessingException e) {
            throw new AssertionError(e);
        }
    }

    static VenSettings settings(URI url, VenSettings.Credentials credentials, ClientTls tls, Set<String> siteIds) {
        return new VenSettings(
                url, null, credentials, tls, "ven-1", "vtn", List.of(), siteIds, null, Duration.ofSeconds(1));
    }
}
