package dev.highwater.optimizer.track;

import dev.highwater.optimizer.evidence.Contact;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.state.ConnectorState;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.Session;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Corrects the energy that was integrated from power by the charger's own count. */
final class SessionCounter {
    /** A register may wobble this much without having been reset. */
    private static final double NOISE_KWH = 0.05;

    /** News takes a while, so between two records a car may have drawn for this many times as long. */
    private static final double LATE_NEWS_ROOM = 2;

    private SessionCounter() {}

    /** {@code windowStart}: null leaves the demand window's energy as it is. */
    static ConnectorState apply(
            ConnectorState state,
            @Nullable Double readingKwh,
            Charger charger,
            @Nullable Instant windowStart,
            Instant now) {
        Session session = state.session();
        if (session == null || readingKwh == null) {
            return state;
        }
        Session.Register last = session.energy().register();
        Instant since = last == null ? session.arrival() : last.readAt();
        double drawableKwh = LATE_NEWS_ROOM * charger.maxKw() * Hours.between(since, now);
        double totalKwh = last == null ? readingKwh : totalKwh(last, readingKwh, drawableKwh);
        double windowKwh = state.draw().windowKwh();
        // A first count that could not have been drawn since the arrival is of a stay that began unseen.
        boolean knownSince = last != null || readingKwh <= drawableKwh;
        // Energy from before this window, or replayed after an outage, is history and must not make a peak.
        if (knownSince && windowStart != null && !since.isBefore(windowStart)) {
            double possibleKwh = Math.max(
                    windowKwh, charger.maxAmps() * state.draw().kwPerAmp(charger) * Hours.between(windowStart, now));
            windowKwh = Math.max(
                    0,
                    Math.min(
                            possibleKwh, windowKwh + totalKwh - session.energy().kwh()));
        }
        return state.withContact(state.contact().withOutageKwh(0))
                .withDraw(state.draw().accrued(now, windowKwh))
                .withSession(session.withEnergy(
                        new Session.Energy(totalKwh, new Session.Register(readingKwh, totalKwh, now))));
    }

    /** What has been integrated since the last count; 0 for a charger that gives none. */
    static double uncountedKwh(ConnectorState state) {
        Session session = state.session();
        Session.Register last = session == null ? null : session.energy().register();
        return session == null || last == null ? 0 : session.energy().kwh() - last.totalKwh();
    }

    /** An outage that no count has followed was most likely a power cut, in which nothing was drawn. */
    static Session closed(Session session, Contact contact) {
        return session.withEnergy(new Session.Energy(
                session.energy().kwh() - contact.outageKwh(), session.energy().register()));
    }

    private static double totalKwh(Session.Register last, double readingKwh, double drawableKwh) {
        double moreKwh = readingKwh - last.readingKwh();
        if (moreKwh < -NOISE_KWH) {
            return last.totalKwh() + readingKwh;
        }
        // A count that fell and then leaps back was never reset.
        boolean blip = last.totalKwh() > last.readingKwh() + NOISE_KWH && moreKwh > drawableKwh + NOISE_KWH;
        return blip ? Math.max(readingKwh, last.totalKwh() - last.readingKwh()) : last.totalKwh() + moreKwh;
    }
}
