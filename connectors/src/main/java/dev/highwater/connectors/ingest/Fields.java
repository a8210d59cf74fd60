package dev.highwater.connectors.ingest;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.connectors.bridge.ForeignText;
import dev.highwater.http.Problem;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** One JSON object of a request, read strictly. A null is the same as a field left out. */
final class Fields {
    private static final int MAX_ID_LENGTH = 200;
    private static final int MAX_LINES = 3;

    private final JsonNode json;
    private final String place;

    /** {@code place} begins every complaint, such as "Item 3: ". */
    Fields(JsonNode json, String place) {
        this.json = json;
        this.place = place;
        if (!json.isObject()) {
            throw problem("expected a JSON object");
        }
    }

    /** Comes first, so that a misspelt field is named as such and not reported missing. */
    void allow(String... names) {
        json.fieldNames().forEachRemaining(name -> {
            if (!List.of(names).contains(name)) {
                throw problem("unknown field '%s'; the fields are %s"
                        .formatted(ForeignText.line(name), String.join(", ", names)));
            }
        });
    }

    Problem problem(String complaint) {
        return new Problem(400, place + complaint);
    }

    Problem missing(String name) {
        return problem(name + " is missing");
    }

    Optional<String> id(String name) {
        return text(name, MAX_ID_LENGTH);
    }

    /** The complaint does not quote the value, which may be a driver's tag. */
    Optional<String> text(String name, int maxLength) {
        return find(name).map(value -> {
            if (!value.isTextual() || value.asText().isBlank() || value.asText().length() > maxLength) {
                throw problem("%s must be a string of 1 to %d characters".formatted(name, maxLength));
            }
            return value.asText();
        });
    }

    Optional<Double> number(String name, double least, double most) {
        return find(name).map(value -> number(name, value, least, most));
    }

    Optional<Integer> whole(String name, int least, int most) {
        return find(name).map(value -> {
            if (!value.canConvertToExactIntegral()) {
                throw expected(name, value, "a whole number");
            }
            return (int) number(name, value, least, most);
        });
    }

    /** One value for each of up to three lines. */
    List<Double> perLine(String name, double least, double most) {
        JsonNode values = json.path(name);
        if (json.hasNonNull(name) && (!values.isArray() || values.size() > MAX_LINES)) {
            throw expected(name, values, "a list of at most three numbers");
        }
        return values.valueStream()
                .map(value -> number(name, value, least, most))
                .toList();
    }

    Optional<Boolean> flag(String name) {
        return find(name).map(value -> {
            if (!value.isBoolean()) {
                throw expected(name, value, "true or false");
            }
            return value.asBoolean();
        });
    }

    Optional<Instant> time(String name) {
        return find(name).map(value -> {
            try {
                OffsetDateTime time = OffsetDateTime.parse(value.asText());
                if (time.getYear() < 1970 || time.getYear() > 9999) {
                    throw expected(name, value, "in the years 1970 to 9999");
                }
                return time.toInstant().truncatedTo(ChronoUnit.MILLIS);
            } catch (DateTimeParseException e) {
                throw expected(name, value, "a time with its offset, like 2026-07-01T16:00:00-07:00");
            }
        });
    }

    <E extends Enum<E>> Optional<E> oneOf(String name, List<E> choices) {
        return find(name)
                .map(value -> choices.stream()
                        .filter(choice -> choice.name().equals(value.textValue()))
                        .findFirst()
                        .orElseThrow(() -> expected(name, value, "one of " + choices)));
    }

    boolean hasAnyOf(String... names) {
        return Arrays.stream(names).anyMatch(json::hasNonNull);
    }

    private Optional<JsonNode> find(String name) {
        return json.hasNonNull(name) ? Optional.of(json.path(name)) : Optional.empty();
    }

    private double number(String name, JsonNode value, double least, double most) {
        if (!value.isNumber() || !(value.asDouble() >= least && value.asDouble() <= most)) {
            throw expected(name, value, "a number from %s to %s".formatted(plain(least), plain(most)));
        }
        return value.asDouble();
    }

    private Problem expected(String name, JsonNode value, String what) {
        return problem("%s is %s; it must be %s".formatted(name, ForeignText.line(value.toString()), what));
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
