package dev.highwater.simulator.ocpp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;

/** OCPP 1.6J. */
final class Phrasebook16 implements Phrasebook {
    @Override
    public JsonNode boot() {
        return Phrasebook.object().put("chargePointVendor", VENDOR).put("chargePointModel", MODEL);
    }

    @Override
    public Call status(int connectorId, Outlet.Snapshot now) {
        return Call.fleeting(
                "StatusNotification",
                Phrasebook.object()
                        .put("connectorId", connectorId)
                        .put("errorCode", "NoError")
                        .put("status", now.state().wireName));
    }

    @Override
    public List<Call> started(Transaction transaction, Outlet.Snapshot now, boolean offline) {
        JsonNode start = Phrasebook.object()
                .put("connectorId", transaction.connectorId)
                .put("idTag", transaction.car.tag())
                .put("meterStart", (long) now.registerWh())
                .put("timestamp", Phrasebook.text(now.time()));
        return List.of(
                new Call(
                        "StartTransaction",
                        () -> start,
                        true,
                        result -> transaction.id = result.path("transactionId").asText()),
                status(transaction.connectorId, now));
    }

    @Override
    public Call stateChanged(Transaction transaction, Outlet.Snapshot now, boolean offline) {
        return status(transaction.connectorId, now);
    }

    @Override
    public Call sampled(Transaction transaction, Outlet.Snapshot now, boolean offline) {
        return Call.durable(
                "MeterValues",
                () -> about(transaction)
                        .put("connectorId", transaction.connectorId)
                        .set(
                                "meterValue",
                                Phrasebook.meterValue(
                                        now,
                                        value -> Phrasebook.object()
                                                .put(
                                                        "value",
                                                        BigDecimal.valueOf(value)
                                                                .toPlainString()))));
    }

    @Override
    public Call ended(Transaction transaction, Outlet.Snapshot now, boolean offline) {
        return Call.durable(
                "StopTransaction",
                () -> about(transaction)
                        .put("meterStop", (long) now.registerWh())
                        .put("timestamp", Phrasebook.text(now.time()))
                        .put("reason", "EVDisconnected"));
    }

    private static ObjectNode about(Transaction transaction) {
        return Phrasebook.object().put("transactionId", transaction.id == null ? -1 : Integer.parseInt(transaction.id));
    }
}
