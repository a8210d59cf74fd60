package dev.highwater.optimizer.track;

import dev.highwater.optimizer.allocate.Allocator;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.state.Appetite;
import dev.highwater.optimizer.state.ConnectorState;
import dev.highwater.optimizer.state.Grant;
import dev.highwater.optimizer.state.Grants;
import dev.highwater.optimizer.state.Session;
import java.time.Duration;
import java.time.Instant;

/** Reads a car's and a charger's behaviour from the gap between the limit and the draw. */
final class CarWatch {
    /** A car has this long to follow a new limit before its draw means anything. */
    private static final long SETTLE_MILLIS = Duration.ofSeconds(20).toMillis();

    /** Starting takes longer: the car may have to wake. */
    private static final long START_MILLIS = Duration.ofSeconds(90).toMillis();

    /** A car that is known to taper is followed more closely than the usual tolerance. */
    private static final double TAPER_AMPS = 0.3;

    private CarWatch() {}

    /** A draw that has dropped to an unanswered lower limit confirms it, as an ack would. Of several, only the oldest. */
    static Grants confirmedBy(Measurement reading, Telemetry.Status status, ConnectorState before, Instant now) {
        if (status == Telemetry.Status.SUSPENDED_BY_CAR || status == Telemetry.Status.AVAILABLE) {
            return before.grants();
        }
        for (Grant grant : before.grants().list()) {
            double limitAmps = grant.setpoint().ampsAt(now);
            boolean droppedToIt = before.draw().amps() > limitAmps + toleranceAmps(limitAmps)
                    && reading.amps() <= limitAmps + Measurement.IDLE_AMPS
                    && reading.amps() >= limitAmps - toleranceAmps(limitAmps);
            if (droppedToIt && grant.status() != Grant.Status.REJECTED) {
                return before.grants().answered(grant.setpoint().sequence(), Grant.Status.ACCEPTED, now);
            }
        }
        return before.grants();
    }

    /** What the connector draws, if that is above every limit that may be in force; else 0. */
    static double excessAmps(Measurement reading, Grants grants, double knownExcessAmps, Instant now) {
        double allowedAmps = grants.mayOfferAmps(now.toEpochMilli());
        if (reading.amps() <= allowedAmps + toleranceAmps(allowedAmps)) {
            return 0;
        }
        boolean rampingDown =
                grants.everAccepted() && millisSince(grants.list().get(0).statusAt(), now) < SETTLE_MILLIS;
        return rampingDown && knownExcessAmps == 0 ? 0 : Math.max(knownExcessAmps, Math.ceil(reading.amps() - 1e-6));
    }

    static Appetite appetite(
            Measurement reading,
            Telemetry.Status status,
            ConnectorState before,
            Session session,
            Charger charger,
            Instant now) {
        Appetite known = session.appetite();
        Grant latest = before.grants().latest();
        if (reading.amps() > Measurement.IDLE_AMPS && !known.hungry()) {
            known = known.withHunger(Appetite.Hunger.HUNGRY);
        }
        boolean wasDrawing = before.draw().kw() > 0 && known.peakAmps() > 0;
        if (wasDrawing
                && reading.amps() <= Measurement.IDLE_AMPS
                && status == Telemetry.Status.SUSPENDED_BY_CAR
                && session.turns().running()) {
            return known.withHunger(Appetite.Hunger.FULL);
        }
        double peakAmps = Math.max(known.peakAmps(), reading.amps());
        Double acceptsAmps =
                known.acceptsAmps() != null && reading.amps() > known.acceptsAmps() + 1 ? null : known.acceptsAmps();
        double minAmps = known.minAmps();
        if (latest != null
                && known.hungry()
                && session.turns().running()
                && isSettled(latest, session, reading, before, now)) {
            double offeredAmps = latest.setpoint().ampsAt(now);
            double raisedMinAmps =
                    Math.min(Math.floor(charger.maxAmps()), Math.ceil(charger.minAmps()) + Allocator.PROBE_AMPS);
            if (offeredAmps >= charger.minAmps()
                    && reading.amps() < charger.minAmps() / 3
                    && offeredAmps < raisedMinAmps) {
                // Some cars take next to nothing at the lowest pilot, so try a higher one before calling it full.
                minAmps = raisedMinAmps;
            } else if (offeredAmps >= charger.minAmps() && reading.amps() <= Measurement.IDLE_AMPS) {
                return known.withHunger(drewThisTurn(session, before) ? Appetite.Hunger.FULL : Appetite.Hunger.ASLEEP);
            } else if (reading.amps() < offeredAmps - (known.tapering() ? TAPER_AMPS : toleranceAmps(offeredAmps))) {
                acceptsAmps = reading.amps();
            }
        }
        return new Appetite(known.hunger(), acceptsAmps, peakAmps, minAmps);
    }

    private static boolean drewThisTurn(Session session, ConnectorState before) {
        return before.draw().amps() > Measurement.IDLE_AMPS
                || (session.turns().pauses() == 0 && session.appetite().peakAmps() > Measurement.IDLE_AMPS);
    }

    private static boolean isSettled(
            Grant latest, Session session, Measurement reading, ConnectorState before, Instant now) {
        boolean starting = reading.amps() <= Measurement.IDLE_AMPS
                && millisSince(session.turns().since(), now) < START_MILLIS;
        boolean falling = reading.amps() < before.draw().amps() - 0.1;
        return latest.status() == Grant.Status.ACCEPTED
                && !starting
                && (falling || millisSince(latest.statusAt(), now) >= SETTLE_MILLIS);
    }

    private static double toleranceAmps(double limitAmps) {
        return Math.max(1, 0.06 * limitAmps);
    }

    private static long millisSince(Instant then, Instant now) {
        return now.toEpochMilli() - then.toEpochMilli();
    }
}
