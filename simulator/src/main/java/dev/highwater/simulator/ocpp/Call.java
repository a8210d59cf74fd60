package dev.highwater.simulator.ocpp;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A message to the gateway.
 *
 * @param payload made when it is sent, by which time a 1.6 transaction has its id
 * @param durable it belongs to a transaction, so it is kept while offline and sent until it is answered
 */
record Call(String action, Supplier<JsonNode> payload, boolean durable, Consumer<JsonNode> onResult) {
    static Call fleeting(String action, JsonNode payload) {
        return new Call(action, () -> payload, false, result -> {});
    }

    static Call durable(String action, Supplier<JsonNode> payload) {
        return new Call(action, payload, true, result -> {});
    }
}
