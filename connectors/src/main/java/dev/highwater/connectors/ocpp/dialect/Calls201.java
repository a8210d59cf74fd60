package dev.highwater.connectors.ocpp.dialect;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.connectors.ocpp.access.Drivers;
import dev.highwater.connectors.ocpp.metrics.GatewayMeters;
import dev.highwater.connectors.ocpp.profile.Requests;
import dev.highwater.connectors.ocpp.rpc.Frame;
import dev.highwater.connectors.ocpp.rpc.Json;
import dev.highwater.connectors.ocpp.session.CarNeeds;
import dev.highwater.connectors.ocpp.session.Port;
import dev.highwater.connectors.ocpp.session.Reported;
import dev.highwater.connectors.ocpp.session.Station;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What an OCPP 2.0.1 charger sends. Its EVSEs are our connectors. */
final class Calls201 extends Dialect {
    /** The standard allows 36. */
    private static final int MAX_TRANSACTION_ID_CHARS = 64;

    private static final int MAX_UNPLACED = 16;

    /** Drivers of transactions that began before the charger knew which EVSE would be used. */
    private final Map<String, String> unplacedDrivers = new LinkedHashMap<>();

    private final Map<Integer, Progress> progress = new HashMap<>();

    private record Progress(String transactionId, long seqNo) {}

    Calls201(Station station, Drivers drivers, GatewayMeters meters) {
        super(station, drivers, meters);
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
                boot(device.path("vendorName"), device.path("model"), device.path("serialNumber"));
            case "StatusNotification" -> status(payload, receivedAt);
            case "TransactionEvent" -> transactionEvent(payload, receivedAt);
            case "MeterValues" -> meterValues(port(payload), null, payload, receivedAt);
            case "NotifyEVChargingNeeds" -> chargingNeeds(payload);
            default -> null;
        };
    }

    private JsonNode status(JsonNode payload, Instant receivedAt) {
        station.deviceClock().observe(Json.time(payload.path("timestamp")), receivedAt);
        Port port = port(payload);
        if (port != null) {
            switch (payload.path("connectorStatus").asText()) {
                case "Available", "Reserved" -> port.report(Reported.EMPTY);
                case "Faulted" -> port.report(Reported.FAULTED);
                default -> {
                    // During a transaction its own events tell more.
                    if (!port.occupied() || port.faulted()) {
                        port.report(Reported.WAITING);
                    }
                }
            }
        }
        return Json.object();
    }

    private JsonNode transactionEvent(JsonNode payload, Instant receivedAt) {
        JsonNode token = payload.path("idToken");
        String id = Json.text(payload.path("transactionInfo").path("transactionId"));
        if (id != null && id.length() <= MAX_TRANSACTION_ID_CHARS) {
            String driver = drivers.pseudonym(Json.text(token.path("idToken")));
            Port port = place(id, payload);
            if (port != null) {
                apply(port, id, driver == null ? unplacedDrivers.remove(id) : driver, payload, receivedAt);
            } else if (payload.path("eventType").asText().equals("Ended")) {
                station.endedUnknownTransaction();
            } else if (driver != null) {
                unplacedDrivers.put(id, driver);
                if (unplacedDrivers.size() > MAX_UNPLACED) {
                    unplacedDrivers.remove(unplacedDrivers.keySet().iterator().next());
                }
            }
        }
        ObjectNode reply = Json.object();
        return token.isObject() ? reply.set("idTokenInfo", Courtesies.verdict201(drivers, token)) : reply;
    }

    /** A transaction need name its EVSE only once. */
    private @Nullable Port place(String id, JsonNode payload) {
        Port named = station.port(payload.path("evse").path("id").asInt());
        Port known = named != null ? named : station.portOf(id);
        return known == null && station.ports().size() == 1 ? station.port(1) : known;
    }

    private void apply(Port port, String id, @Nullable String driver, JsonNode payload, Instant receivedAt) {
        String type = payload.path("eventType").asText();
        Instant replayedFrom = replayedFrom(payload, receivedAt);
        if (replayedFrom == null && payload.path("offline").asBoolean()) {
            replayedFrom =
                    station.pastTime(Objects.requireNonNullElse(Json.time(payload.path("timestamp")), receivedAt));
        }
        if (type.equals("Ended")) {
            port.identify(id, driver);
            port.end(id, readings(payload), replayedFrom);
            return;
        }
        String start = id + " " + Json.text(payload.path("timestamp"));
        if (type.equals("Started")
                && !port.runs(id)
                && !start.equals(port.stored().getLastStart())) {
            port.stored().setLastStart(start);
            progress.remove(port.id());
            port.begin(id, null, replayedFrom);
        }
        boolean overtaken = overtaken(port, id, payload);
        Reported state = chargingState(payload);
        if (!overtaken && state != null && replayedFrom == null && state != Reported.WAITING) {
            port.adopt(id);
        }
        if (!overtaken && state != null && (port.runs(id) || !port.knows(id))) {
            port.note(state);
        }
        port.identify(id, driver);
        port.measure(id, readings(payload), overtaken || replayedFrom != null);
        port.identify(id, driver);
    }

    /** Whether a later event of this transaction has already come. */
    private boolean overtaken(Port port, String id, JsonNode payload) {
        long seqNo = payload.path("seqNo").asLong();
        Progress last = progress.get(port.id());
        if (last != null && last.transactionId().equals(id) && seqNo < last.seqNo()) {
            return true;
        }
        progress.put(port.id(), new Progress(id, seqNo));
        return false;
    }

    private static @Nullable Reported chargingState(JsonNode payload) {
        return switch (payload.path("transactionInfo").path("chargingState").asText()) {
            case "Charging" -> Reported.CHARGING;
            case "SuspendedEVSE" -> Reported.SUSPENDED_BY_CHARGER;
            case "SuspendedEV" -> Reported.SUSPENDED_BY_CAR;
            case "EVConnected", "Idle" -> Reported.WAITING;
            default -> null;
        };
    }

    private JsonNode chargingNeeds(JsonNode payload) {
        JsonNode needs = payload.path("chargingNeeds");
        JsonNode ac = needs.path("acChargingParameters");
        JsonNode parameters = ac.isObject() ? ac : needs.path("dcChargingParameters");
        Instant departure = Json.time(needs.path("departureTime"));
        Port port = port(payload);
        boolean taken = port != null
                && port.request(new CarNeeds(
                        departure == null ? null : station.deviceClock().ourTime(departure),
                        Json.number(parameters.path("energyAmount")),
                        Json.number(ac.path("evMinCurrent"))));
        return Json.object().put("status", taken ? "Accepted" : "Rejected");
    }

    private @Nullable Port port(JsonNode payload) {
        return station.port(payload.path("evseId").asInt());
    }
}
