package dev.highwater.connectors.ocpp.dialect;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.connectors.ocpp.profile.Profile;
import dev.highwater.connectors.ocpp.profile.Purpose;
import dev.highwater.connectors.ocpp.profile.Requests;
import dev.highwater.connectors.ocpp.rpc.Json;
import dev.highwater.connectors.ocpp.rpc.Request;
import java.util.EnumMap;
import java.util.Map;

/** What we send to an OCPP 1.6 charger. */
final class Requests16 implements Requests {
    private static String key(Setting setting) {
        return switch (setting) {
            case RATE_UNITS -> "ChargingScheduleAllowedChargingRateUnit";
            case MAX_PERIODS -> "ChargingScheduleMaxPeriods";
            case MEASURANDS -> "MeterValuesSampledData";
            case SAMPLE_SECONDS -> "MeterValueSampleInterval";
        };
    }

    @Override
    public Request readSettings() {
        ObjectNode payload = Json.object();
        ArrayNode keys = payload.putArray("key");
        for (Setting setting : Setting.values()) {
            keys.add(key(setting));
        }
        return new Request("GetConfiguration", payload);
    }

    @Override
    public Map<Setting, String> settingsIn(JsonNode answer) {
        Map<Setting, String> values = new EnumMap<>(Setting.class);
        for (JsonNode entry : answer.path("configurationKey")) {
            for (Setting setting : Setting.values()) {
                if (key(setting).equalsIgnoreCase(entry.path("key").asText())) {
                    values.put(setting, entry.path("value").asText("").strip());
                }
            }
        }
        return values;
    }

    @Override
    public Request writeSetting(Setting setting, String value) {
        return new Request(
                "ChangeConfiguration", Json.object().put("key", key(setting)).put("value", value));
    }

    @Override
    public Request setProfile(Profile profile) {
        ObjectNode payload = Json.object().put("connectorId", profile.connectorId());
        ObjectNode json = payload.putObject("csChargingProfiles").put("chargingProfileId", profile.id());
        if (profile.transactionId() != null) {
            json.put("transactionId", transactionNumber(profile.transactionId()));
        }
        json.setAll(profile.common());
        json.set("chargingSchedule", profile.schedule());
        return new Request("SetChargingProfile", payload);
    }

    @Override
    public Request clearDefaultProfiles() {
        return new Request("ClearChargingProfile", purpose(Purpose.DEFAULT));
    }

    @Override
    public Request clearTransactionProfiles(int connectorId) {
        return new Request("ClearChargingProfile", purpose(Purpose.TRANSACTION).put("connectorId", connectorId));
    }

    @Override
    public Request askStatus(int connectorId) {
        return new Request(
                "TriggerMessage",
                Json.object().put("requestedMessage", "StatusNotification").put("connectorId", connectorId));
    }

    private static ObjectNode purpose(Purpose purpose) {
        return Json.object().put("chargingProfilePurpose", purpose.wireName());
    }

    /** A charger that last spoke 2.0.1 may have left an id that is no number; it will refuse the 0. */
    private static long transactionNumber(String transactionId) {
        return Json.object().textNode(transactionId).asLong();
    }
}
