package dev.highwater.optimizer.estimate;

import dev.highwater.optimizer.evidence.FormerDraw;
import dev.highwater.optimizer.grid.Wiring;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.state.ConnectorState;
import dev.highwater.optimizer.state.Draw;
import dev.highwater.optimizer.state.Grant;
import dev.highwater.optimizer.state.Grants;
import dev.highwater.optimizer.state.Session;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;

/** The least and the most that all the chargers may have drawn at any moment of a span that ends now. */
public final class DrawRange {
    /** Chargers report at least every five minutes while they charge; an older reading proves nothing. */
    public static final Duration READING_HOLDS = Duration.ofMinutes(6);

    double leastKw;
    double mostKw;
    final double[] leastAmps = new double[Wiring.LINES];
    final double[] mostAmps = new double[Wiring.LINES];

    DrawRange(Collection<ConnectorState> connectors, Wiring wiring, Instant since, Instant now) {
        for (ConnectorState state : connectors) {
            // Of a charger that is gone nothing is known. Leaving its draw in the building's is the worse case.
            if (state.online() || state.contact().brieflyOffline(now)) {
                add(state, wiring.socket(state.id()).charger(), since, now);
            }
        }
    }

    private void add(ConnectorState state, Charger charger, Instant since, Instant now) {
        Draw draw = state.draw();
        Grants grants = state.grants();
        double kwPerAmp = draw.kwPerAmp(charger);
        double limitAmps = grants.mayOfferAmps(now.toEpochMilli());
        boolean heard = state.online() && now.isBefore(draw.readAt().plus(READING_HOLDS));
        // Only a reading shows that a car has followed a rise.
        double least = heard ? Math.min(draw.kw(), draw.amps() * kwPerAmp) : 0;
        double most = draw.kwAt(now);
        for (FormerDraw former : draw.former()) {
            if (former.until().isAfter(since)) {
                least = Math.min(least, former.kw());
                most = Math.max(most, former.kw());
            }
        }
        for (Grant grant : grants.list()) {
            if (grant.status() != Grant.Status.REJECTED && draw.excessAmps() == 0) {
                least = Math.min(least, grant.setpoint().ampsAt(now) * kwPerAmp);
            }
        }
        Session session = state.session();
        boolean moving =
                !heard || draw.kw() == 0 || grants.list().size() > 1 || ChargerWatch.isSettling(grants, draw.readAt());
        if (session != null && session.appetite().hungry() && state.online() && moving) {
            most = Math.max(most, LikelyDraw.kwUnder(limitAmps, state, charger));
        }
        leastKw += least;
        mostKw += most;
        if (most > 0) {
            addLines(draw, charger, least / kwPerAmp, most / kwPerAmp, limitAmps);
        }
    }

    private void addLines(Draw draw, Charger charger, double least, double most, double limitAmps) {
        // From power alone, only a car that takes nearly all of its limit is sure to use every phase.
        boolean knowsPhases = charger.phases() == 1 || draw.phasesInUse() > 0 || draw.amps() > 0.8 * limitAmps;
        double busiest = knowsPhases ? most : Math.max(most, Math.min(limitAmps, most * charger.phases()));
        boolean wired = !charger.lines().isEmpty();
        int loaded = wired && charger.phases() == 1 ? charger.lines().size() : draw.phases(charger);
        for (int terminal = 0; terminal < (wired ? loaded : Wiring.LINES); terminal++) {
            int line = wired ? charger.lines().get(terminal) - 1 : terminal;
            boolean sure = wired ? knowsPhases || terminal == 0 : knowsPhases && loaded == Wiring.LINES;
            leastAmps[line] += sure ? least : 0;
            mostAmps[line] += busiest;
        }
    }
}
