package dev.highwater.connectors.ocpp.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.connectors.ocpp.access.Drivers;
import dev.highwater.connectors.ocpp.meter.Reading;
import dev.highwater.connectors.ocpp.metrics.GatewayMeters;
import dev.highwater.connectors.ocpp.profile.Requests;
import dev.highwater.connectors.ocpp.rpc.Frame;
import dev.highwater.connectors.ocpp.rpc.Json;
import dev.highwater.connectors.ocpp.session.Port;
import dev.highwater.connectors.ocpp.session.Reported;
import dev.highwater.connectors.ocpp.session.Station;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What an OCPP 1.6 charger sends. */
final class Calls16 extends Dialect {
    Calls16(Station station, Drivers drivers, GatewayMeters meters) {
        super(station, drivers, meters);
    }

    @Override
    public Requests requests() {
        return new Requests16();
    }

    @Override
    public @Nullable JsonNode answer(Frame.Call call, Instant receivedAt) {
        JsonNode payload = call.payload();
        return switch (call.action()) {
            case "BootNotification" ->
                boot(
                        payload.path("chargePointVendor"),
                        payload.path("chargePointModel"),
                        payload.path("chargePointSerialNumber"));
            case "StatusNotification" -> status(payload, receivedAt);
            case "StartTransaction" -> start(payload, receivedAt);
            case "MeterValues" -> meterValues(port(payload), transactionId(payload), payload, receivedAt);
            case "StopTransaction" -> stop(payload, receivedAt);
            default -> null;
        };
    }

    private JsonNode status(JsonNode payload, Instant receivedAt) {
        station.deviceClock().observe(Json.time(payload.path("timestamp")), receivedAt);
        Reported status = switch (payload.path("status").asText()) {
            case "Available", "Reserved" -> Reported.EMPTY;
            case "Preparing", "Finishing", "Unavailable" -> Reported.WAITING;
            case "Charging" -> Reported.CHARGING;
            case "SuspendedEVSE" -> Reported.SUSPENDED_BY_CHARGER;
            case "SuspendedEV" -> Reported.SUSPENDED_BY_CAR;
            case "Faulted" -> Reported.FAULTED;
            default -> null;
        };
        Port port = port(payload);
        if (port != null && status != null) {
            port.report(status);
        }
        return Json.object();
    }

    private JsonNode start(JsonNode payload, Instant receivedAt) {
        int number = transactionNumber(payload);
        String id = String.valueOf(number);
        Port port = port(payload);
        if (port != null) {
            if (!port.knows(id)) {
                port.begin(id, Json.number(payload.path("meterStart")), replayedFrom(payload, receivedAt));
            }
            port.identify(id, drivers.pseudonym(Json.text(payload.path("idTag"))));
            port.publishPresent();
        }
        return Json.object()
                .put("transactionId", number)
                .set("idTagInfo", Courtesies.verdict(drivers, payload.path("idTag")));
    }

    private JsonNode stop(JsonNode payload, Instant receivedAt) {
        String id = transactionId(payload);
        Port port = id == null ? null : station.portOf(id);
        if (id == null || port == null) {
            station.endedUnknownTransaction();
        } else {
            Reading last = Reading.ofRegister(null, Json.number(payload.path("meterStop")));
            port.end(id, List.of(last), replayedFrom(payload, receivedAt));
        }
        return payload.hasNonNull("idTag")
                ? Json.object().set("idTagInfo", Courtesies.verdict(drivers, payload.path("idTag")))
                : Json.object();
    }

    /** Follows from the start itself, so that a repeat gets the same id from any gateway. */
    private int transactionNumber(JsonNode payload) {
        String start = String.join(
                "\n",
                station.stored().getSiteId(),
                station.stored().getChargerId(),
                payload.path("connectorId").asText(),
                payload.path("timestamp").asText(),
                payload.path("meterStart").asText());
        long hash = UUID.nameUUIDFromBytes(start.getBytes(UTF_8)).getLeastSignificantBits();
        return Math.floorMod(hash, Integer.MAX_VALUE) + 1;
    }

    private @Nullable Port port(JsonNode payload) {
        return station.port(payload.path("connectorId").asInt());
    }

    /** A charger that has not been given an id yet sends -1 or 0. */
    private static @Nullable String transactionId(JsonNode payload) {
        long number = payload.path("transactionId").asLong();
        return number > 0 ? String.valueOf(number) : null;
    }
}
