package dev.highwater.optimizer.estimate;

import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.state.Appetite;
import dev.highwater.optimizer.state.Session;
import dev.highwater.optimizer.state.Wish;
import java.time.Instant;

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

    /** True while a trusted request has not been met and its departure is ahead. */
    public static boolean isOwed(Session session, Charger charger, Instant now) {
        Wish wish = session.wish();
        return wish.trusted()
                && wish.energyKwh() != null
                && wish.energyKwh() / charger.efficiency() - session.energy().kwh() > KEPT_WITHIN_KWH
                && (wish.departure() == null || wish.departure().isAfter(now));
    }
}
