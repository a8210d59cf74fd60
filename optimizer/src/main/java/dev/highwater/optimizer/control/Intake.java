package dev.highwater.optimizer.control;

import dev.highwater.optimizer.check.Require;
import dev.highwater.optimizer.event.Ack;
import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.event.DriverRequest;
import dev.highwater.optimizer.event.History;
import dev.highwater.optimizer.event.Prices;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.grid.DemandResponse;
import dev.highwater.optimizer.grid.PublishedPrices;
import dev.highwater.optimizer.grid.Wiring;
import dev.highwater.optimizer.learn.Chronicle;
import dev.highwater.optimizer.learn.Learner;
import dev.highwater.optimizer.output.FinishedSession;
import dev.highwater.optimizer.output.Output;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.Appetite;
import dev.highwater.optimizer.state.ConnectorState;
import dev.highwater.optimizer.state.Grant;
import dev.highwater.optimizer.state.Grants;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.MarkOutlook;
import dev.highwater.optimizer.state.PastStay;
import dev.highwater.optimizer.state.Session;
import dev.highwater.optimizer.state.Signals;
import dev.highwater.optimizer.state.SiteMemory;
import dev.highwater.optimizer.state.Wish;
import dev.highwater.optimizer.track.ConnectorTracker;
import java.time.Instant;
import java.util.List;

/** Writes events into a site's memory, and says how much each one matters. It refuses an event before it changes anything. */
final class Intake {
    /** The unmet need of a car that left hungry is put low: learning too much would grow every later plan. */
    private static final double UNMET_QUANTILE = 0.25;

    private final Wiring wiring;
    private final SiteMemory memory;
    private final Chronicle chronicle;
    private final Learner learner;

    Intake(Wiring wiring, SiteMemory memory, Chronicle chronicle, Learner learner) {
        this.wiring = wiring;
        this.memory = memory;
        this.chronicle = chronicle;
        this.learner = learner;
    }

    Urgency telemetry(Telemetry reading, Instant now, List<Output> outputs) {
        ConnectorState before = connector(reading.connector(), now);
        Charger charger = wiring.socket(before.id()).charger();
        ConnectorTracker.Tracked tracked =
                ConnectorTracker.apply(before, reading, charger, memory.ledger().windowStart(), now);
        ConnectorState after = tracked.state();
        memory.put(after);
        if (tracked.ended() != null) {
            finish(before, tracked.ended(), charger, now, outputs);
        }
        Session was = before.session();
        Session is = after.session();
        if (is != null
                && (was == null
                        || !was.id().equals(is.id())
                        || (is.appetite().hungry() && !was.appetite().hungry()))) {
            return Urgency.REPLAN;
        }
        if (tracked.ended() != null
                || after.link() != before.link()
                || after.draw().excessAmps() != before.draw().excessAmps()
                || after.grants().list().size() != before.grants().list().size()) {
            return Urgency.ALLOCATE;
        }
        if (is == null || was == null) {
            return Urgency.NONE;
        }
        if (is.appetite().hunger() != was.appetite().hunger()
                || is.appetite().minAmps() != was.appetite().minAmps()) {
            return Urgency.ALLOCATE;
        }
        return wholeAmps(is.appetite()) == wholeAmps(was.appetite()) ? Urgency.NONE : Urgency.STEER;
    }

    Urgency request(DriverRequest request, Instant now) {
        ConnectorState state = connector(request.connector(), now);
        Session session = state.session();
        if (session != null
                && (request.sessionId() == null || request.sessionId().equals(session.id()))) {
            memory.put(state.withSession(session.withWish(session.wish().updatedBy(request))));
            return Urgency.REPLAN;
        }
        Require.that(request.sessionId() != null, "no car is plugged into " + request.connector());
        if (!state.endedSessionIds().contains(request.sessionId())) {
            memory.put(state.withEarlyRequest(request));
        }
        return Urgency.NONE;
    }

    void ack(Ack ack, Instant now) {
        ConnectorState state = memory.connector(ack.connector());
        if (state != null) {
            Grant.Status status = switch (ack.result()) {
                case ACCEPTED -> Grant.Status.ACCEPTED;
                case REJECTED -> Grant.Status.REJECTED;
                case NO_ANSWER -> Grant.Status.NO_ANSWER;
            };
            Grants grants = state.grants().answered(ack.sequence(), status, now);
            boolean firstSignOfLife =
                    state.link() == ConnectorState.Link.NEVER_HEARD && status == Grant.Status.ACCEPTED;
            memory.put((firstSignOfLife ? state.withLink(ConnectorState.Link.ONLINE) : state).withGrants(grants));
        }
    }

    Urgency signal(DrSignal signal, double buildingKw, Instant now) {
        Double lastWindowKw = memory.ledger().lastWindowKw();
        return changed(DemandResponse.with(
                memory.signals(),
                signal,
                lastWindowKw != null ? lastWindowKw : buildingKw + memory.chargingKw(now),
                now));
    }

    Urgency prices(Prices prices) {
        Signals known = memory.signals();
        return changed(new Signals(
                known.directives(),
                known.releasedAt(),
                PublishedPrices.merged(known.prices(), prices, memory.ledger().windowStart())));
    }

    Urgency history(History history, Instant now) {
        history.stays().forEach(stay -> chronicle.recordStay(stay, PastStay.Source.IMPORTED, now));
        chronicle.recordLoads(history.loads(), now);
        learner.reset();
        MarkOutlook outlook = memory.outlook();
        if (outlook != null) {
            memory.put(new MarkOutlook(
                    Instant.EPOCH,
                    outlook.basis(),
                    outlook.daysSeen(),
                    outlook.workingDaysSeen(),
                    outlook.marks(),
                    outlook.cuts()));
        }
        return Urgency.REPLAN;
    }

    private Urgency changed(Signals signals) {
        if (signals.equals(memory.signals())) {
            return Urgency.NONE;
        }
        memory.put(signals);
        return Urgency.REPLAN;
    }

    private ConnectorState connector(ConnectorId id, Instant now) {
        ConnectorState known = memory.connector(id);
        if (known != null) {
            return known;
        }
        Require.that(
                memory.connectors().size() < Site.MAX_PORTS,
                "the site already has %d ports, the most allowed".formatted(Site.MAX_PORTS));
        return ConnectorState.unheard(id, now);
    }

    private void finish(ConnectorState connector, Session session, Charger charger, Instant now, List<Output> outputs) {
        boolean full = !session.appetite().hungry();
        double takenKwh = Math.max(0, session.energy().kwh());
        outputs.add(new FinishedSession(
                connector.id(),
                session.id(),
                session.driverId(),
                session.arrival(),
                now,
                takenKwh,
                full,
                session.turns().pauses()));
        // A car that left while it still drew wanted more. Learning only what it got would shrink every later plan.
        double unmetKwh =
                full ? 0 : learner.belief(connector, session, charger, now).needKwh(UNMET_QUANTILE)[0];
        double possibleKwh = Math.max(takenKwh, charger.maxKw() * Hours.between(session.arrival(), now));
        Wish wish = session.wish();
        History.Stay stay = new History.Stay(
                session.arrival(),
                now,
                Math.min(Math.min(takenKwh + unmetKwh, possibleKwh), 100_000),
                session.driverId(),
                wish.departure(),
                wish.energyKwh());
        chronicle.recordStay(
                stay,
                wish.trusted() && wish.departure() != null ? PastStay.Source.TRUSTED : PastStay.Source.GUESSED,
                now);
        learner.departed(connector.id(), session.arrival(), now);
    }

    private static long wholeAmps(Appetite appetite) {
        return appetite.acceptsAmps() == null ? -1 : Math.round(appetite.acceptsAmps());
    }
}
