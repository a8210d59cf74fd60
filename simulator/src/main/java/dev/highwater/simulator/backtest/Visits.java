package dev.highwater.simulator.backtest;

import dev.highwater.inputs.data.RecordedSession;
import dev.highwater.optimizer.event.DriverRequest;
import dev.highwater.optimizer.event.History;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.PastStay;
import dev.highwater.simulator.replay.Visit;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Turns recorded sessions into the truth about each stay, and what the controller is told of it. */
record Visits(Site site, Terms terms) {
    private static final Duration SHORTEST_ESTIMATE = Duration.ofMinutes(15);

    Visit of(RecordedSession session) {
        Charger charger = site.charger(session.stationId());
        double kwh = Math.min(session.energyKwh(), charger.maxKw() * session.hours());
        ConnectorId connector = new ConnectorId(session.stationId(), session.port());
        DriverRequest request = switch (terms.knowledge()) {
            case NONE -> null;
            case STATED ->
                session.requestedDeparture() == null && session.requestedKwh() == null
                        ? null
                        : request(connector, session, session.requestedDeparture(), session.requestedKwh(), false);
            case EXACT ->
                request(
                        connector,
                        session,
                        estimatedDeparture(session),
                        kwh * charger.efficiency(),
                        terms.departureNoise().isZero());
        };
        return new Visit(
                session.id(), connector, session.arrival(), session.departure(), kwh, session.userId(), request);
    }

    History.Stay past(RecordedSession session) {
        Visit visit = of(session);
        DriverRequest request = visit.request();
        return new History.Stay(
                visit.arrival(),
                visit.departure(),
                visit.energyKwh(),
                visit.driverId(),
                request == null ? null : request.departure(),
                request == null ? null : request.energyKwh());
    }

    /** Seeded by the session, so that its error is the same whichever other sessions are replayed. */
    private Instant estimatedDeparture(RecordedSession session) {
        if (terms.departureNoise().isZero()) {
            return session.departure();
        }
        long seed = new SplittableRandom(terms.seed()).nextLong() ^ PastStay.driverHash(session.id());
        double errorSeconds = new Random(new SplittableRandom(seed).nextLong()).nextGaussian()
                * terms.departureNoise().toSeconds();
        return Collections.max(List.of(
                session.departure().plusSeconds(Math.round(errorSeconds)),
                session.arrival().plus(SHORTEST_ESTIMATE)));
    }

    private static DriverRequest request(
            ConnectorId connector,
            RecordedSession session,
            @Nullable Instant departure,
            @Nullable Double batteryKwh,
            boolean trusted) {
        return new DriverRequest(connector, session.id(), departure, batteryKwh, trusted, null, null, null);
    }
}
