package dev.highwater.connectors.ocpp.profile;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.connectors.ocpp.rpc.Request;
import java.util.Map;

/** The calls that we make to a charger, as one OCPP version words them. */
public interface Requests {
    /** The charger's settings that we read; the last two we also write. */
    enum Setting {
        RATE_UNITS,
        MAX_PERIODS,
        MEASURANDS,
        SAMPLE_SECONDS
    }

    Request readSettings();

    /** Those that the answer to {@link #readSettings} gives. */
    Map<Setting, String> settingsIn(JsonNode answer);

    Request writeSetting(Setting setting, String value);

    Request setProfile(Profile profile);

    Request clearDefaultProfiles();

    Request clearTransactionProfiles(int connectorId);

    Request askStatus(int connectorId);
}
