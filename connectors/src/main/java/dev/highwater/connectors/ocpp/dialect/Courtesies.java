package dev.highwater.connectors.ocpp.dialect;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.connectors.ocpp.access.Drivers;
import dev.highwater.connectors.ocpp.rpc.Frame;
import dev.highwater.connectors.ocpp.rpc.Json;
import dev.highwater.connectors.ocpp.rpc.OcppVersion;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Answers the calls that leave no trace, at once and even while Kafka is away. */
public final class Courtesies {
    private static final Set<String> NOTICES = Set.of(
            "ClearedChargingLimit",
            "DiagnosticsStatusNotification",
            "FirmwareStatusNotification",
            "LogStatusNotification",
            "NotifyChargingLimit",
            "NotifyCustomerInformation",
            "NotifyDisplayMessages",
            "NotifyEvent",
            "NotifyMonitoringReport",
            "NotifyReport",
            "PublishFirmwareStatusNotification",
            "ReportChargingProfiles",
            "ReservationStatusUpdate",
            "SecurityEventNotification",
            "SignedFirmwareStatusNotification");

    private Courtesies() {}

    /** Null for any other call. */
    public static @Nullable JsonNode answer(OcppVersion version, Frame.Call call, Drivers drivers, Instant now) {
        JsonNode payload = call.payload();
        return switch (call.action()) {
            case "Heartbeat" -> Json.object().put("currentTime", Json.format(now));
            case "Authorize" ->
                version == OcppVersion.V16
                        ? Json.object().set("idTagInfo", verdict(drivers, payload.path("idTag")))
                        : Json.object().set("idTokenInfo", verdict201(drivers, payload.path("idToken")));
            case "DataTransfer" -> Json.object().put("status", "UnknownVendorId");
            case "NotifyEVChargingSchedule" -> Json.object().put("status", "Accepted");
            default -> NOTICES.contains(call.action()) ? Json.object() : null;
        };
    }

    static JsonNode verdict(Drivers drivers, JsonNode tag) {
        return Json.object().put("status", drivers.allows(Json.text(tag)) ? "Accepted" : "Invalid");
    }

    static JsonNode verdict201(Drivers drivers, JsonNode token) {
        return verdict(drivers, token.path("idToken"));
    }
}
