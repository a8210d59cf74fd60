package dev.highwater.connectors.ocpp.quirk;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * How one charger model departs from the standard. Every default is what the standard says.
 *
 * @param vendor found, ignoring case, in the vendor that the charger boots with; null: only a site file picks it
 * @param model likewise for the model; null: any
 * @param unit null: as the charger says
 * @param stackLevelPerConnector a profile replaces that of the same level on any connector, so each needs its own
 * @param settleSeconds how long an accepted limit takes to have effect
 * @param ignoreTimestamps its timestamps are wrong, but it runs schedules on the right time
 * @param exportIsImport it reports what the car draws as {@code Current.Export}
 */
public record Quirks(
        @Nullable String vendor,
        @Nullable String model,
        @Nullable Kind kind,
        @Nullable Unit unit,
        int stackLevel,
        boolean stackLevelPerConnector,
        int settleSeconds,
        boolean omitNumberPhases,
        boolean ignoreTimestamps,
        boolean exportIsImport,
        boolean keepMeterSettings) {
    public static final Quirks NONE = new Quirks(null, null, null, null, 0, false, 0, false, false, false, false);

    /** What a schedule's periods are counted from. */
    public enum Kind {
        @JsonProperty("absolute")
        ABSOLUTE,
        /** The start of the transaction or the arrival of the profile: we do not know which. */
        @JsonProperty("relative")
        RELATIVE,
        @JsonProperty("relative-to-transaction")
        RELATIVE_TO_TRANSACTION
    }

    /** What limits are given in. */
    public enum Unit {
        @JsonProperty("amps")
        AMPS,
        @JsonProperty("watts")
        WATTS
    }

    public Quirks {
        if (stackLevel < 0 || stackLevel > 1000) {
            throw new IllegalArgumentException("stackLevel is " + stackLevel + ", but must be from 0 to 1000");
        }
        if (settleSeconds < 0 || settleSeconds > 120) {
            throw new IllegalArgumentException("settleSeconds is " + settleSeconds + ", but must be from 0 to 120");
        }
    }

    public boolean absolute() {
        return kind == null || kind == Kind.ABSOLUTE;
    }

    public int stackLevelOf(int connectorId) {
        return stackLevelPerConnector ? stackLevel + connectorId - 1 : stackLevel;
    }
}
