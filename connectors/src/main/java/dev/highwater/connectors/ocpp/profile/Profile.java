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

    static Profile of(Station station, Port port, Purpose purpose, Lease lease) {
        Quirks quirks = station.quirks();
        OcppSession session = port.stored().getSession();
        Schedule schedule = schedule(station, purpose, lease, session);
        ObjectNode common = Json.object()
                .put("stackLevel", quirks.stackLevelOf(port.id()))
                .put("chargingProfilePurpose", purpose.wireName())
                .put("chargingProfileKind", quirks.absolute() ? "Absolute" : "Relative");
        return new Profile(
                port.id(),
                purpose.profileId(port.id()),
                purpose == Purpose.TRANSACTION && session != null ? session.getTransactionId() : null,
                common,
                json(station, station.stored().getSinglePeriod() ? schedule.flattened() : schedule));
    }

    /** What is to be feared of the clock that runs this charger's schedules. */
    static DeviceClock.Doubt clockDoubt(Station station) {
        Quirks quirks = station.quirks();
        return quirks.ignoreTimestamps() || !quirks.absolute()
                ? DeviceClock.Doubt.NONE
                : station.deviceClock().doubt();
    }

    private static Schedule schedule(Station station, Purpose purpose, Lease lease, @Nullable OcppSession session) {
        Instant now = station.now();
        if (station.quirks().absolute()) {
            return Schedule.absolute(lease, now, clockDoubt(station));
        }
        if (purpose == Purpose.DEFAULT) {
            // Each later transaction starts the count again, so there is no latest start.
            boolean steersRunningCar = session != null && session.getTransactionId() == null;
            return Schedule.relative(lease, now, steersRunningCar ? null : now, null);
        }
        Instant startedAt = session == null ? null : session.getStartedAt();
        boolean fromStart = station.quirks().kind() == Quirks.Kind.RELATIVE_TO_TRANSACTION && startedAt != null;
        return Schedule.relative(lease, now, startedAt, fromStart ? startedAt : now);
    }

    private static ObjectNode json(Station station, Schedule schedule) {
        ChargerConfig config = station.config();
        Quirks quirks = station.quirks();
        boolean watts = quirks.unit() == null ? station.stored().getWattsOnly() : quirks.unit() == Quirks.Unit.WATTS;
        ObjectNode json = Json.object();
        if (schedule.start() != null) {
            json.put("startSchedule", Json.format(schedule.start()));
        }
        ArrayNode periods = json.put("chargingRateUnit", watts ? "W" : "A").putArray("chargingSchedulePeriod");
        for (Schedule.Period period : schedule.periods()) {
            BigDecimal amps = BigDecimal.valueOf(Math.min(period.amps(), config.getMaxAmps()));
            BigDecimal limit = watts
                    ? amps.multiply(BigDecimal.valueOf(config.getVolts() * config.getPhases()))
                            .setScale(0, RoundingMode.DOWN)
                    : oneDecimal(amps);
            ObjectNode entry = periods.addObject().put("startPeriod", period.startSeconds());
            entry.put("limit", limit);
            if (!quirks.omitNumberPhases()) {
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
