package dev.highwater.optimizer.allocate;

import dev.highwater.optimizer.estimate.Need;
import dev.highwater.optimizer.state.Session;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** When a guess about a car is put to the test: soon at first, and more rarely the longer it has stood. */
final class Probes {
    private static final Duration SOONEST = Duration.ofMinutes(5);
    private static final Duration LATEST = Duration.ofMinutes(30);

    /** A car that takes nothing keeps an offer for at least this long, which lets it wake and be read. */
    private static final Duration OFFER_LASTS = Duration.ofMinutes(3);

    /** A battery that tapered to a stop is nearly sure to be full, and takes current from others only this often. */
    private static final Duration TAPERED_WAITS = Duration.ofHours(2);

    private Probes() {}

    /** Clear of what a car may leave unused and still count as following its pilot. */
    static double above(double enoughAmps) {
        return enoughAmps + Math.max(2, Math.ceil(enoughAmps / 12));
    }

    static boolean ceilingIsDue(Session session, Instant now) {
        Instant checkedAt = session.appetite().response().checkedAt();
        return session.appetite().acceptsAmps() != null && (checkedAt == null || isDue(session, checkedAt, now));
    }

    /** For a car that takes nothing: whether it gets current that nobody else wants. */
    static boolean getsLeftovers(Seat seat, Instant now) {
        return seat.running()
                || (seat.session.appetite().response().tapered()
                        ? seat.hasWaited(LATEST, now)
                        : isDue(seat.session, seat.session.turns().since(), now));
    }

    /** For a car that takes nothing: whether room is set aside for an offer, ahead of the plan. */
    static boolean claimsOffer(Seat seat, Instant now) {
        Session session = seat.session;
        boolean tapered = session.appetite().response().tapered();
        if (seat.running()) {
            Instant since = tapered
                    ? session.turns().since()
                    : Collections.max(List.of(session.turns().since(), guessedAt(session)));
            return now.isBefore(since.plus(OFFER_LASTS));
        }
        boolean surelyFull = tapered && !Need.isOwed(session, seat.port.socket().charger(), now);
        return surelyFull ? seat.hasWaited(TAPERED_WAITS, now) : getsLeftovers(seat, now);
    }

    private static boolean isDue(Session session, Instant checkedAt, Instant now) {
        long stoodMillis = checkedAt.toEpochMilli() - guessedAt(session).toEpochMilli();
        return !now.isBefore(
                checkedAt.plusMillis(Math.max(SOONEST.toMillis(), Math.min(LATEST.toMillis(), stoodMillis))));
    }

    private static Instant guessedAt(Session session) {
        return Objects.requireNonNullElse(session.appetite().response().guessedAt(), session.arrival());
    }
}
