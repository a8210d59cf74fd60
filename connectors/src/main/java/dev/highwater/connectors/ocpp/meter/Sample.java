package dev.highwater.connectors.ocpp.meter;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.connectors.ocpp.rpc.Json;
import java.time.Instant;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One sampled value of either OCPP version, in Wh, W, A or V.
 *
 * @param phase 1 to 3, {@link #TOTAL} or {@link #NEUTRAL}
 * @param atBegin it was taken when the session began
 */
record Sample(@Nullable Instant time, String measurand, int phase, double value, boolean atBegin, boolean atOutlet) {
    static final int TOTAL = 0;
    static final int NEUTRAL = 4;
    static final String REGISTER = "Energy.Active.Import.Register";

    /** Null for what we cannot use, such as signed data or a value between two lines. */
    static @Nullable Sample parse(@Nullable Instant time, JsonNode json) {
        Double value = Json.number(json.path("value"));
        int phase = switch (textOr(json.path("phase"), "")) {
            case "" -> TOTAL;
            case "L1", "L1-N" -> 1;
            case "L2", "L2-N" -> 2;
            case "L3", "L3-N" -> 3;
            case "N" -> NEUTRAL;
            default -> -1;
        };
        if (value == null || phase < 0 || json.path("format").asText().equals("SignedData")) {
            return null;
        }
        JsonNode measure = json.path("unitOfMeasure");
        String unit =
                textOr(measure.path("unit"), textOr(json.path("unit"), "")).toLowerCase(Locale.ROOT);
        double scaled = value
                * (unit.startsWith("k") ? 1000 : 1)
                * Math.pow(10, measure.path("multiplier").asInt());
        if (!Double.isFinite(scaled)) {
            return null;
        }
        return new Sample(
                time,
                textOr(json.path("measurand"), REGISTER),
                phase,
                scaled,
                json.path("context").asText().equals("Transaction.Begin"),
                textOr(json.path("location"), "Outlet").equals("Outlet"));
    }

    private static String textOr(JsonNode node, String absent) {
        return Objects.requireNonNullElse(Json.text(node), absent);
    }
}
