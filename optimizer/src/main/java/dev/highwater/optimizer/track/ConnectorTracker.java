package dev.highwater.optimizer.track;

import dev.highwater.optimizer.event.DriverRequest;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.state.ConnectorState;
import dev.highwater.optimizer.state.Draw;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.Session;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Applies telemetry to a connector: its link, its session, its energy and its draw. */
public final class ConnectorTracker {
    /** A register may wobble this much without having been reset. */
    private static final double REGISTER_NOISE_KWH = 0.05;

    /** A session's last readings may follow its end by this much. */
    private static final Duration ECHO = Duration.ofMinutes(1);

    /** News of an arrival takes a while, so by its first count a car may have drawn for this many times as long. */
    private static final double LATE_ARRIVAL_ROOM = 2;

    private ConnectorTracker() {}

    /** A connector after a reading, and the session that the reading ended, if any. */
    public record Tracked(ConnectorState state, @Nullable Session ended) {}

    /** Throws {@link IllegalArgumentException} when the reading is beyond what the charger can deliver. */
    public static Tracked apply(
            ConnectorState before, Telemetry reading, Charger charger, Instant windowStart, Instant now) {
        Measurement.checkPossible(reading, charger);
        if (ReadingOrder.isLate(reading.deviceTime(), before.draw().deviceTime())) {
            ConnectorState.Lag lag = ReadingOrder.lagAfter(before.lag(), reading.deviceTime(), now);
            if (!ReadingOrder.showsClockSetBack(lag, now)) {
                // A reboot may have cost the charger its clock and its limit, and sending that again does no harm.
                ConnectorState.Link link = reading.reconnected() ? ConnectorState.Link.RECONNECTED : before.link();
                return new Tracked(before.withLag(lag).withLink(link), null);
            }
        }
        ConnectorState state =
                before.accruedTo(now).withLink(linkAfter(before, reading)).withLag(null);
        if (reading.status() == Telemetry.Status.OFFLINE || isEcho(before, reading, now)) {
            return new Tracked(state, null);
        }
        Session ended = null;
        Session running = state.session();
        if (running != null
                && reading.sessionId() != null
                && !reading.sessionId().equals(running.id())) {
            ended = running;
            state = state.ended(running.id());
        }
        if (state.session() == null && showsCar(reading, charger)) {
            state = started(state, reading, now);
        }
        Measurement measured = Measurement.of(reading, charger, state.draw(), state.session(), now);
        state = withRegister(state, reading, charger, windowStart, now);
        state = withMeasurement(state, reading, measured, charger, now);
        Session leaving = state.session();
        if (reading.status() == Telemetry.Status.AVAILABLE && leaving != null) {
            return new Tracked(state.ended(leaving.id()), leaving);
        }
        return new Tracked(state, ended);
    }

    /** A reading of a session that has ended. If the charger goes on showing its car, the end was the mistake. */
    private static boolean isEcho(ConnectorState state, Telemetry reading, Instant now) {
        String id = reading.sessionId();
        if (id == null || !state.endedSessionIds().contains(id)) {
            return false;
        }
        if (state.session() != null) {
            return !state.session().id().equals(id);
        }
        boolean running = switch (reading.status()) {
            case CHARGING, SUSPENDED_BY_CHARGER, SUSPENDED_BY_CAR -> true;
            default -> false;
        };
        return !running || now.isBefore(state.draw().readAt().plus(ECHO));
    }

    private static ConnectorState.Link linkAfter(ConnectorState before, Telemetry reading) {
        if (reading.status() == Telemetry.Status.OFFLINE) {
            return ConnectorState.Link.OFFLINE;
        }
        return reading.reconnected() || !before.online() ? ConnectorState.Link.RECONNECTED : before.link();
    }

    private static boolean showsCar(Telemetry reading, Charger charger) {
        return switch (reading.status()) {
            case AVAILABLE, OFFLINE, FAULTED -> false;
            case UNKNOWN ->
                reading.sessionId() != null
                        || (reading.powerKw() != null
                                && reading.powerKw() > Measurement.IDLE_AMPS * charger.kwPerAmp());
            default -> true;
        };
    }

    private static ConnectorState started(ConnectorState state, Telemetry reading, Instant now) {
        String id = reading.sessionId() != null ? reading.sessionId() : "at-" + now.toEpochMilli();
        Session session = Session.start(id, now);
        DriverRequest early = state.earlyRequest();
        if (early != null && id.equals(early.sessionId())) {
            session = session.withWish(session.wish().updatedBy(early));
        }
        Draw last = state.draw();
        Draw fresh = new Draw(now, last.deviceTime(), 0, 0, 0, last.excessAmps(), now, last.windowKwh());
        return state.withSession(session).withEarlyRequest(null).withDraw(fresh);
    }

    /** The charger's own count corrects what was integrated from power. */
    private static ConnectorState withRegister(
            ConnectorState state, Telemetry reading, Charger charger, Instant windowStart, Instant now) {
        Session session = state.session();
        Double readingKwh = reading.sessionEnergyKwh();
        if (session == null || readingKwh == null) {
            return state;
        }
        Session.Register last = session.energy().register();
        double totalKwh = readingKwh;
        double windowKwh = state.draw().windowKwh();
        if (last != null) {
            boolean reset = readingKwh < last.readingKwh() - REGISTER_NOISE_KWH;
            totalKwh = last.totalKwh() + (reset ? readingKwh : readingKwh - last.readingKwh());
        }
        // A first count that could not have been drawn since the arrival is of a stay that began unseen.
        boolean knownSince = last != null
                || readingKwh <= LATE_ARRIVAL_ROOM * charger.maxKw() * Hours.between(session.arrival(), now);
        // Energy from before this window, or replayed after an outage, is history and must not make a peak.
        if (knownSince && !(last == null ? session.arrival() : last.readAt()).isBefore(windowStart)) {
            double possibleKwh = Math.max(windowKwh, charger.maxKw() * Hours.between(windowStart, now));
            windowKwh = Math.max(
                    0,
                    Math.min(
                            possibleKwh, windowKwh + totalKwh - session.energy().kwh()));
        }
        return state.withDraw(state.draw().accrued(now, windowKwh))
                .withSession(session.withEnergy(
                        new Session.Energy(totalKwh, new Session.Register(readingKwh, totalKwh, now))));
    }

    private static ConnectorState withMeasurement(
            ConnectorState state, Telemetry reading, @Nullable Measurement measured, Charger charger, Instant now) {
        Session session = state.session();
        if (session != null && reading.driverId() != null && session.driverId() == null) {
            session = session.withDriver(reading.driverId());
        }
        Draw last = state.draw();
        Instant deviceTime = ReadingOrder.toRemember(reading.deviceTime(), now);
        if (measured == null) {
            ConnectorState heard = state.withDraw(new Draw(
                    last.readAt(),
                    deviceTime,
                    last.kw(),
                    last.amps(),
                    last.phasesInUse(),
                    last.excessAmps(),
                    now,
                    last.windowKwh()));
            return session == null ? heard : heard.withSession(session);
        }
        ConnectorState updated = state.withGrants(CarWatch.confirmedBy(measured, reading.status(), state, now));
        if (session != null && reading.status() != Telemetry.Status.AVAILABLE) {
            updated = updated.withSession(session.withAppetite(
                    CarWatch.appetite(measured, reading.status(), updated, session, charger, now)));
        }
        double excessAmps = CarWatch.excessAmps(measured, updated.grants(), last.excessAmps(), now);
        return updated.withDraw(new Draw(
                now,
                deviceTime,
                measured.kw(),
                measured.amps(),
                measured.phasesInUse(),
                excessAmps,
                now,
                last.windowKwh()));
    }
}
