package dev.highwater.connectors.openadr;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads an event of either version. Lenient, because the specification's own examples break its schema; but whatever
 * bears on when, where or how much must be readable, or an {@link IllegalArgumentException} names it.
 */
final class EventParser {
    private EventParser() {}

    /** The program's payload descriptors are the event's defaults. */
    static Event parse(JsonNode json, Map<String, Event.Units> programUnits) {
        Map<String, Event.Units> units = new HashMap<>(programUnits);
        units(json)
                .forEach((type, own) -> units.merge(
                        type,
                        own,
                        (program, event) -> new Event.Units(
                                event.unit() == null ? program.unit() : event.unit(),
                                event.currency() == null ? program.currency() : event.currency())));
        return new Event(
                text(json, "id"),
                text(json, "programID"),
                optional(json, "eventName", name -> name),
                json.hasNonNull("priority") ? integer(json, "priority", 0) : Long.MAX_VALUE,
                changedAt(json),
                targets(json),
                units,
                period(json),
                length(json),
                list(json, "intervals", EventParser::interval),
                list(json, "reportDescriptors", EventParser::reportRequest));
    }

    /** The payload descriptors of an event or a program. */
    static Map<String, Event.Units> units(JsonNode json) {
        Map<String, Event.Units> units = new HashMap<>();
        for (JsonNode descriptor : json.path("payloadDescriptors")) {
            units.put(
                    payloadType(descriptor),
                    new Event.Units(
                            optional(descriptor, "units", EventParser::upper),
                            optional(descriptor, "currency", EventParser::upper)));
        }
        return units;
    }

    /** Empty when the field is absent or null. */
    static String text(JsonNode json, String field) {
        return json.hasNonNull(field) ? json.path(field).asText() : "";
    }

    private static @Nullable Instant changedAt(JsonNode json) {
        for (String field : List.of("modificationDateTime", "createdDateTime")) {
            try {
                Instant time = Times.parse(text(json, field));
                if (time.isAfter(Instant.EPOCH)) {
                    return time;
                }
            } catch (IllegalArgumentException ignored) {
                // The User Guide's examples give a bare time of day here.
            }
        }
        return null;
    }

    private static Set<String> targets(JsonNode json) {
        Set<String> targets = new HashSet<>();
        for (JsonNode target : list(json, "targets", target -> target)) {
            if (target.isValueNode()) {
                targets.add(target.asText());
                continue;
            }
            List<String> values = list(target, "values", JsonNode::asText);
            // Dropping it could leave no target at all, which would mean every site.
            if (values.isEmpty()) {
                throw new IllegalArgumentException("a target has no values");
            }
            for (String value : values) {
                targets.add(value);
                targets.add(text(target, "type") + ":" + value);
            }
        }
        return targets;
    }

    private static Event.Period period(JsonNode owner) {
        JsonNode json = owner.path("intervalPeriod");
        return new Event.Period(
                optional(json, "start", Times::parse),
                length(json),
                optional(json, "randomizeStart", IsoDuration::parse));
    }

    private static @Nullable IsoDuration length(JsonNode json) {
        IsoDuration duration = optional(json, "duration", IsoDuration::parse);
        if (duration != null && duration.negative() && !duration.isZero()) {
            throw new IllegalArgumentException("duration: '%s' is negative".formatted(text(json, "duration")));
        }
        return duration;
    }

    private static Event.Interval interval(JsonNode json) {
        return new Event.Interval(integer(json, "id", 0), period(json), list(json, "payloads", EventParser::payload));
    }

    private static Event.Payload payload(JsonNode json) {
        List<Double> numbers = new ArrayList<>();
        List<String> others = new ArrayList<>();
        for (JsonNode value : list(json, "values", value -> value)) {
            double number = value.isNumber() || value.isTextual() ? value.asDouble(Double.NaN) : Double.NaN;
            if (Double.isFinite(number)) {
                numbers.add(number);
            } else {
                others.add(value.isTextual() && !value.asText().isEmpty() ? value.asText() : value.toString());
            }
        }
        return new Event.Payload(upper(text(json, "type")), numbers, String.join(" ", others));
    }

    private static ReportRequest reportRequest(JsonNode json) {
        return new ReportRequest(
                payloadType(json),
                upper(text(json, "readingType")),
                upper(text(json, "units")),
                targets(json),
                json.path("aggregate").asBoolean(false),
                json.path("historical").asBoolean(true),
                json.path("startInterval").asInt(-1),
                json.path("numIntervals").asInt(-1),
                json.path("frequency").asInt(-1),
                json.path("repeat").asInt(1));
    }

    private static String payloadType(JsonNode descriptor) {
        // The second spelling is the User Guide's, in places.
        return upper(text(descriptor, descriptor.has("payloadType") ? "payloadType" : "payLoadType"));
    }

    private static int integer(JsonNode json, String field, int absent) {
        Integer value = optional(json, field, Integer::valueOf);
        return value == null ? absent : value;
    }

    private static <T> @Nullable T optional(JsonNode json, String field, Function<String, T> reader) {
        String text = text(json, field);
        try {
            return text.isEmpty() ? null : reader.apply(text);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("%s: '%s' is not a whole number".formatted(field, text), e);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(field + ": " + e.getMessage(), e);
        }
    }

    private static <T> List<T> list(JsonNode json, String field, Function<JsonNode, T> reader) {
        if (json.hasNonNull(field) && !json.path(field).isArray()) {
            throw new IllegalArgumentException(field + " is not a list");
        }
        return json.path(field).valueStream().map(reader).toList();
    }

    private static String upper(String text) {
        return text.strip().toUpperCase(Locale.ROOT);
    }
}
