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

/** What we send to an OCPP 2.0.1 charger. */
final class Requests201 implements Requests {
    private static String component(Setting setting) {
        return switch (setting) {
            case RATE_UNITS, MAX_PERIODS -> "SmartChargingCtrlr";
            case MEASURANDS, SAMPLE_SECONDS -> "SampledDataCtrlr";
        };
    }

    private static String variable(Setting setting) {
        return switch (setting) {
            case RATE_UNITS -> "RateUnit";
            case MAX_PERIODS -> "PeriodsPerSchedule";
            case MEASURANDS -> "TxUpdatedMeasurands";
            case SAMPLE_SECONDS -> "TxUpdatedInterval";
        };
    }

    @Override
    public Request readSettings() {
        ObjectNode payload = Json.object();
        ArrayNode data = payload.putArray("getVariableData");
        for (Setting setting : Setting.values()) {
            data.add(address(setting));
        }
        return new Request("GetVariables", payload);
    }

    @Override
    public Map<Setting, String> settingsIn(JsonNode answer) {
        Map<Setting, String> values = new EnumMap<>(Setting.class);
        for (JsonNode result : answer.path("getVariableResult")) {
            String name = result.path("variable").path("name").asText();
            for (Setting setting : Setting.values()) {
                if (variable(setting).equalsIgnoreCase(name)
                        && result.path("attributeStatus").asText().equals("Accepted")) {
                    values.put(setting, result.path("attributeValue").asText("").strip());
                }
            }
        }
        return values;
    }

    @Override
    public Request writeSetting(Setting setting, String value) {
        ObjectNode payload = Json.object();
        payload.putArray("setVariableData").add(address(setting).put("attributeValue", value));
        return new Request("SetVariables", payload);
    }

    @Override
    public Request setProfile(Profile profile) {
        ObjectNode payload = Json.object().put("evseId", profile.connectorId());
        ObjectNode json = payload.putObject("chargingProfile").put("id", profile.id());
        if (profile.transactionId() != null) {
            json.put("transactionId", profile.transactionId());
        }
        json.setAll(profile.common());
        json.putArray("chargingSchedule").addObject().put("id", profile.id()).setAll(profile.schedule());
        return new Request("SetChargingProfile", payload);
    }

    @Override
    public Request clearDefaultProfiles() {
        return clear(Purpose.DEFAULT, Json.object());
    }

    @Override
    public Request clearTransactionProfiles(int connectorId) {
        return clear(Purpose.TRANSACTION, Json.object().put("evseId", connectorId));
    }

    @Override
    public Request askStatus(int connectorId) {
        ObjectNode payload = Json.object().put("requestedMessage", "StatusNotification");
        payload.putObject("evse").put("id", connectorId).put("connectorId", 1);
        return new Request("TriggerMessage", payload);
    }

    private static Request clear(Purpose purpose, ObjectNode criteria) {
        criteria.put("chargingProfilePurpose", purpose.wireName());
        return new Request("ClearChargingProfile", Json.object().set("chargingProfileCriteria", criteria));
    }

    private static ObjectNode address(Setting setting) {
        ObjectNode address = Json.object();
        address.putObject("component").put("name", component(setting));
        address.putObject("variable").put("name", variable(setting));
        return address;
    }
}
