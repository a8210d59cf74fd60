package dev.highwater.connectors.ocpp.session;

import dev.highwater.avro.DriverRequest;
import dev.highwater.avro.OcppSession;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a car itself says it needs.
 *
 * @param moreWh on top of what it has had
 */
public record CarNeeds(
        @Nullable Instant departure,
        @Nullable Double moreWh,
        @Nullable Double minAmps) {
    private static final double LARGEST_BATTERY_WH = 10e6;
    private static final Duration LONGEST_STAY = Duration.ofDays(365);

    /** A part that cannot be true is left out, so that the rest still counts. */
    DriverRequest asRequest(Station station, int connectorId, OcppSession session) {
        DriverRequest.Builder request = DriverRequest.newBuilder()
                .setSiteId(station.stored().getSiteId())
                .setChargerId(station.stored().getChargerId())
                .setConnectorId(connectorId)
                .setSessionId(session.getSessionId())
                .setTrusted(true);
        Instant now = station.now();
        if (departure != null && departure.isAfter(now) && departure.isBefore(now.plus(LONGEST_STAY))) {
            request.setDeparture(departure);
        }
        if (moreWh != null && moreWh >= 0 && moreWh <= LARGEST_BATTERY_WH) {
            request.setEnergyKwh((session.getEnergyWh() + moreWh) / 1000);
        }
        if (minAmps != null
                && minAmps > station.config().getMinAmps()
                && minAmps <= station.config().getMaxAmps()) {
            request.setMinAmps(minAmps);
        }
        return request.build();
    }
}
