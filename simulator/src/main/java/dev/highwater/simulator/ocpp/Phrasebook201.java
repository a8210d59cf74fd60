package dev.highwater.simulator.ocpp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** OCPP 2.0.1. */
final class Phrasebook201 implements Phrasebook {
    @Override
    public JsonNode boot() {
        ObjectNode boot = Phrasebook.object().put("reason", "PowerUp");
        boot.putObject("chargingStation").put("vendorName", VENDOR).put("model", MODEL);
        return boot;
    }

    @Override
    public Call status(int connectorId, Outlet.Snapshot now) {
        return Call.fleeting(
                "StatusNotification",
                Phrasebook.object()
                        .put("timestamp", Phrasebook.text(now.time()))
                        .put("connectorStatus", now.state() == Outlet.State.EMPTY ? "Available" : "Occupied")
                        .put("evseId", connectorId)
                        .put("connectorId", 1));
    }

    @Override
    public List<Call> started(Transaction transaction, Outlet.Snapshot now, boolean offline) {
        transaction.id = UUID.randomUUID().toString();
        ObjectNode event = event("Started", "CablePluggedIn", transaction, now, offline);
        event.putObject("evse").put("id", transaction.connectorId).put("connectorId", 1);
        event.putObject("idToken").put("idToken", transaction.car.tag()).put("type", "ISO14443");
        Call occupied = status(transaction.connectorId, now);
        Instant departure = transaction.car.departure();
        return departure == null
                ? List.of(occupied, durable(event))
                : List.of(occupied, durable(event), needs(transaction, departure));
    }

    @Override
    public Call stateChanged(Transaction transaction, Outlet.Snapshot now, boolean offline) {
        return durable(event("Updated", "ChargingStateChanged", transaction, now, offline));
    }

    @Override
    public Call sampled(Transaction transaction, Outlet.Snapshot now, boolean offline) {
        return durable(event("Updated", "MeterValuePeriodic", transaction, now, offline));
    }

    @Override
    public Call ended(Transaction transaction, Outlet.Snapshot now, boolean offline) {
        return durable(event("Ended", "EVDeparted", transaction, now, offline));
    }

    private static Call durable(JsonNode event) {
        return Call.durable("TransactionEvent", () -> event);
    }

    private static Call needs(Transaction transaction, Instant departure) {
        ObjectNode payload = Phrasebook.object().put("evseId", transaction.connectorId);
        payload.putObject("chargingNeeds")
                .put("requestedEnergyTransfer", "AC_single_phase")
                .put("departureTime", Phrasebook.text(departure))
                .putObject("acChargingParameters")
                .put("energyAmount", Math.round(transaction.car.energyKwh() * 1000))
                .put("evMinCurrent", 0)
                .put("evMaxCurrent", (int) transaction.car.maxAmps())
                .put("evMaxVoltage", 400);
        return Call.fleeting("NotifyEVChargingNeeds", payload);
    }

    private static ObjectNode event(
            String type, String trigger, Transaction transaction, Outlet.Snapshot now, boolean offline) {
        ObjectNode event = Phrasebook.object()
                .put("eventType", type)
                .put("timestamp", Phrasebook.text(now.time()))
                .put("triggerReason", trigger)
                .put("seqNo", transaction.seqNo++)
                .put("offline", offline);
        event.putObject("transactionInfo")
                .put("transactionId", transaction.id)
                .put("chargingState", now.state() == Outlet.State.EMPTY ? "Idle" : now.state().wireName);
        return event.set(
                "meterValue",
                Phrasebook.meterValue(now, value -> Phrasebook.object().put("value", value)));
    }
}
