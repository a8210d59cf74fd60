package dev.highwater.connectors.ocpp;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;

/** A SetChargingProfile request of either version. */
record SentProfile(JsonNode request) {
    JsonNode profile() {
        return request.has("evseId") ? request.path("chargingProfile") : request.path("csChargingProfiles");
    }

    JsonNode schedule() {
        JsonNode schedule = profile().path("chargingSchedule");
        return request.has("evseId") ? schedule.path(0) : schedule;
    }

    int id() {
        return profile()
                .path(request.has("evseId") ? "id" : "chargingProfileId")
                .asInt();
    }

    boolean isDefault() {
        return profile().path("chargingProfilePurpose").asText().equals("TxDefaultProfile");
    }

    /** As they are written. */
    List<String> limits() {
        return schedule().findValuesAsText("limit");
    }

    Instant start() {
        return Instant.parse(schedule().path("startSchedule").asText());
    }

    long fallbackSecond() {
        return schedule()
                .path("chargingSchedulePeriod")
                .path(1)
                .path("startPeriod")
                .asLong();
    }

    Instant fallbackTime() {
        return start().plusSeconds(fallbackSecond());
    }
}
