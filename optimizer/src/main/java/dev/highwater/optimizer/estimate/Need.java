package dev.highwater.optimizer.estimate;

import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.state.Appetite;
import dev.highwater.optimizer.state.Session;
import java.time.Instant;
import java.util.Objects;

/** Whether a car is to be served, where its driver's word and its draw disagree. */
public final class Need {
    /** A promise that is short by less than this has been kept. */
    private static final double KEPT_WITHIN_KWH = 0.5;

    private Need() {}

    /** True for a car that is planned for. A battery that tapered to a stop is full, whatever was promised. */
    public static boolean wantsEnergy(Session session, Charger charger, Instant now) {
        Appetite appetite = session.appetite();
        return appetite.hungry()
                || session.wish().boost()
                || (isOwed(session, charger, now) && !appetite.response().tapered());
    }

    /** True when a car that takes nothing is all but sure to be full: it has had what was promised, or has tapered. */
    public static boolean isSurelyFull(Session session, Charger charger, Instant now) {
        return (session.appetite().response().tapered() && !isOwed(session, charger, now))
                || (isPromised(session) && !isShort(session, charger));
    }

    private static boolean isPromised(Session session) {
        return session.wish().trusted() && session.wish().energyKwh() != null;
    }

    private static boolean isShort(Session session, Charger charger) {
        double promisedKwh = Objects.requireNonNullElse(session.wish().energyKwh(), 0.0) / charger.efficiency();
        return promisedKwh - session.energy().kwh() > KEPT_WITHIN_KWH;
    }

    private static boolean isOwed(Session session, Charger charger, Instant now) {
        Instant departure = session.wish().departure();
        return isPromised(session) && isShort(session, charger) && (departure == null || departure.isAfter(now));
    }
}
