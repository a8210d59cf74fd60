package dev.highwater.connectors.ocpp.profile;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.avro.ChargerConfig;
import dev.highwater.avro.OcppSession;
import dev.highwater.connectors.ocpp.meter.DeviceClock;
import dev.highwater.connectors.ocpp.quirk.Quirks;
import dev.highwater.connectors.ocpp.rpc.Json;
import dev.highwater.connectors.ocpp.session.Port;
import dev.highwater.connectors.ocpp.session.Station;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A charging profile, in the parts that both OCPP versions share.
 *
 * @param common the profile without its id, transaction and schedule
 */
public record Profile(int connectorId, int id, @Nullable String transactionId, ObjectNode common, ObjectNode schedule) {

    static Profile of(
            Station station, Port port, Purpose purpose, @Nullable String transactionId, Lease lease, Form form) {
        Quirks quirks = station.quirks();
        Schedule schedule = form.relative()
                ? relative(station, port, purpose, lease)
                : Schedule.absolute(lease, station.now(), clockDoubt(station));
        ObjectNode common = Json.object()
                .put("stackLevel", quirks.stackLevelOf(port.id()))
                .put("chargingProfilePurpose", purpose.wireName())
                .put("chargingProfileKind", form.relative() ? "Relative" : "Absolute");
        return new Profile(
                port.id(),
                purpose.profileId(port.id()),
                transactionId,
                common,
                json(station, station.stored().getSinglePeriod() ? schedule.flattened() : schedule, form));
    }

    /** What is to be feared of the clock that runs this charger's schedules. */
    static DeviceClock.Doubt clockDoubt(Station station) {
        Quirks quirks = station.quirks();
        return quirks.ignoreTimestamps() || !quirks.absolute()
                ? DeviceClock.Doubt.NONE
                : station.deviceClock().doubt();
    }

    private static Schedule relative(Station station, Port port, Purpose purpose, Lease lease) {
        Instant now = station.now();
        OcppSession session = port.stored().getSession();
        Instant startedAt = session == null ? null : session.getStartedAt();
        if (purpose == Purpose.DEFAULT) {
            // Each later transaction starts the count again, so there is no latest start. The earliest is this car's.
            return Schedule.relative(lease, now, port.occupied() ? startedAt : now, null);
        }
        boolean fromStart = station.quirks().kind() == Quirks.Kind.RELATIVE_TO_TRANSACTION && startedAt != null;
        return Schedule.relative(lease, now, startedAt, fromStart ? startedAt : now);
    }

    private static ObjectNode json(Station station, Schedule schedule, Form form) {
        ChargerConfig config = station.config();
        ObjectNode json = Json.object();
        if (schedule.start() != null) {
            json.put("startSchedule", Json.format(schedule.start()));
        }
        ArrayNode periods =
                json.put("chargingRateUnit", form.watts() ? "W" : "A").putArray("chargingSchedulePeriod");
        for (Schedule.Period period : schedule.periods()) {
            BigDecimal amps = BigDecimal.valueOf(Math.min(period.amps(), config.getMaxAmps()));
            BigDecimal limit = form.watts()
                    ? amps.multiply(BigDecimal.valueOf(config.getVolts() * config.getPhases()))
                            .setScale(0, RoundingMode.DOWN)
                    : oneDecimal(amps);
            ObjectNode entry = periods.addObject().put("startPeriod", period.startSeconds());
            entry.put("limit", limit);
            if (form.numberPhases()) {
                entry.put("numberPhases", config.getPhases());
            }
        }
        return json;
    }

    /** Rounded down in decimal, and written without a fraction when whole. */
    private static BigDecimal oneDecimal(BigDecimal amps) {
        BigDecimal tenths = amps.setScale(1, RoundingMode.DOWN);
        BigDecimal whole = amps.setScale(0, RoundingMode.DOWN);
        return whole.compareTo(tenths) == 0 ? whole : tenths;
    }
}
