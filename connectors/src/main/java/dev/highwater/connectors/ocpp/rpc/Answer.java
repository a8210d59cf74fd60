package dev.highwater.connectors.ocpp.rpc;

import com.fasterxml.jackson.databind.JsonNode;

/**
 * How a call to a charger ended.
 *
 * @param detail the charger's words or ours, for people
 * @param payload missing unless the charger sent a result
 */
public record Answer(Effect effect, String detail, JsonNode payload) {
    /** Whether the charger did as it was asked. */
    public enum Effect {
        DONE,
        NOT_DONE,
        UNKNOWN
    }

    static Answer silence() {
        return new Answer(Effect.UNKNOWN, "no answer", Json.object().missingNode());
    }

    static Answer of(Frame.Result result) {
        JsonNode payload = result.payload();
        String status = payload.path("status").asText();
        Effect effect = switch (status) {
            case "Accepted" -> Effect.DONE;
            case "Rejected", "NotSupported" -> Effect.NOT_DONE;
            default -> Effect.UNKNOWN;
        };
        String reason = payload.path("statusInfo").path("reasonCode").asText();
        return new Answer(effect, Json.printable(status + " " + reason), payload);
    }

    static Answer of(Frame.Failure failure) {
        // These two may come from a charger that got halfway.
        boolean vague = failure.code().equals("InternalError") || failure.code().equals("GenericError");
        return new Answer(
                vague ? Effect.UNKNOWN : Effect.NOT_DONE,
                Json.printable(failure.code() + " " + failure.description()),
                Json.object().missingNode());
    }
}
