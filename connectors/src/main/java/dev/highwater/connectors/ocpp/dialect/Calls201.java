package dev.highwater.connectors.ocpp.dialect;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.connectors.ocpp.access.Drivers;
import dev.highwater.connectors.ocpp.metrics.GatewayMeters;
import dev.highwater.connectors.ocpp.profile.Requests;
import dev.highwater.connectors.ocpp.rpc.Frame;
import dev.highwater.connectors.ocpp.rpc.Json;
import dev.highwater.connectors.ocpp.session.CarNeeds;
import dev.highwater.connectors.ocpp.session.Port;
import dev.highwater.connectors.ocpp.session.Station;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an OCPP 2.0.1 charger sends. Its EVSEs are our connectors. */
final class Calls201 extends Dialect {
    private final Map<Integer, Plugs> plugs = new HashMap<>();
    private final TransactionEvents events;

    Calls201(Station station, Drivers drivers, GatewayMeters meters) {
        super(station, drivers, meters);
        events = new TransactionEvents(this);
    }

    @Override
    public Requests requests() {
        return new Requests201();
    }

    @Override
    public @Nullable JsonNode answer(Frame.Call call, Instant receivedAt) {
        JsonNode payload = call.payload();
        JsonNode device = payload.path("chargingStation");
        return switch (call.action()) {
            case "BootNotification" ->
                boot(
                        device.path("vendorName"),
                        device.path("model"),
                        device.path("serialNumber"),
                        device.path("firmwareVersion"));
            case "StatusNotification" -> status(payload, receivedAt);
            case "TransactionEvent" -> events.answer(payload, receivedAt);
            case "MeterValues" -> meterValues(port(payload), null, payload, receivedAt);
            case "NotifyEVChargingNeeds" -> chargingNeeds(payload);
            default -> null;
        };
    }

    @Override
    public void overhear(Frame.Call call, JsonNode reply) {
        super.overhear(call, reply);
        if (call.action().equals("NotifyEvent")) {
            for (JsonNode event : call.payload().path("eventData")) {
                int evseId = event.path("component").path("evse").path("id").asInt();
                station.ports().stream()
                        .filter(port -> evseId == 0 || port.id() == evseId)
                        .forEach(port -> plugs(port).event(event));
            }
        }
    }

    private JsonNode status(JsonNode payload, Instant receivedAt) {
        station.deviceClock().observe(Json.time(payload.path("timestamp")), receivedAt);
        Port port = port(payload);
        if (port != null) {
            plugs(port)
                    .status(
                            payload.path("connectorId").asInt(1),
                            payload.path("connectorStatus").asText());
        }
        return Json.object();
    }

    Plugs plugs(Port port) {
        return plugs.computeIfAbsent(port.id(), id -> new Plugs(port, station.journal()));
    }

    private JsonNode chargingNeeds(JsonNode payload) {
        JsonNode needs = payload.path("chargingNeeds");
        JsonNode ac = needs.path("acChargingParameters");
        JsonNode parameters = ac.isObject() ? ac : needs.path("dcChargingParameters");
        Instant departure = Json.time(needs.path("departureTime"));
        Port port = port(payload);
        boolean taken = port != null
                && port.transactions()
                        .request(new CarNeeds(
                                departure == null ? null : station.deviceClock().ourTime(departure),
                                Json.number(parameters.path("energyAmount")),
                                Json.number(ac.path("evMinCurrent"))));
        return Json.object().put("status", taken ? "Accepted" : "Rejected");
    }

    private @Nullable Port port(JsonNode payload) {
        return station.port(payload.path("evseId").asInt());
    }
}
