package dev.highwater.simulator.replay;

import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.simulator.audit.Flow;
import dev.highwater.simulator.field.Flaws;
import dev.highwater.simulator.field.Load;
import dev.highwater.simulator.field.Mains;
import dev.highwater.simulator.field.OnboardCharger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** A plugged-in car with flaws and a battery that tapers, and the record of what it drew. */
final class FieldCar {
    private final Visit visit;
    private final Charger charger;
    private final OnboardCharger onboard;
    private final Mains mains;
    private final List<PowerRow> rows = new ArrayList<>();
    private final List<Flow> flows = new ArrayList<>();
    private Instant since;
    private double takenKwh;
    private double pilotAmps;
    private double amps;
    private double kw;

    FieldCar(Visit visit, Charger charger, Flaws flaws) {
        this.visit = visit;
        this.charger = charger;
        onboard = new OnboardCharger(flaws.car(visit.id(), charger, visit.arrival(), visit.departure()), charger);
        mains = flaws.mains();
        since = visit.arrival();
    }

    Visit visit() {
        return visit;
    }

    List<PowerRow> rows() {
        return rows;
    }

    List<Flow> flows() {
        return flows;
    }

    double kw() {
        return kw;
    }

    double takenKwh() {
        return takenKwh;
    }

    Load load() {
        return Load.ofCar(charger, onboard.phases(), amps, kw);
    }

    /** On the charger's terminals. */
    List<Double> phaseAmps() {
        return onboard.onTerminals(amps);
    }

    /** Books the draw so far, and chooses a new one under this pilot. */
    void follow(double pilot, Instant now) {
        book(now);
        pilotAmps = pilot;
        double wantedKwh = visit.energyKwh() - takenKwh;
        double kwPerAmp = onboard.kwPerAmp(mains.shareAt(now));
        double onboardAmps = onboard.follow(pilot, now);
        double drawnKw = Math.min(onboardAmps * kwPerAmp, Math.max(1, 2 * wantedKwh));
        // With less than a second's worth to go at the end of its taper, it is full.
        kw = wantedKwh * 3600 < 1 ? 0 : drawnKw;
        amps = Math.min(onboardAmps, kw / kwPerAmp);
    }

    /** When its draw may next change under the same pilot. Its taper moves whenever it is asked to follow. */
    Instant nextChange() {
        Instant next = onboard.nextChange(since);
        if (kw == 0) {
            return next;
        }
        long secondsToFull = (long) Math.min(1e9, (visit.energyKwh() - takenKwh) / kw * 3600);
        return Agenda.earlier(
                next, Agenda.earlier(mains.nextChange(since), since.plusSeconds(Math.max(1, secondsToFull))));
    }

    private void book(Instant now) {
        if (kw > 0 && now.isAfter(since)) {
            takenKwh += kw * Hours.between(since, now);
            Instant start = since;
            int last = rows.size() - 1;
            if (last >= 0 && continues(rows.get(last), flows.get(last))) {
                start = rows.remove(last).start();
                flows.remove(last);
            }
            rows.add(new PowerRow(visit.id(), start, now, kw, pilotAmps));
            flows.add(new Flow(start, now, charger.circuitId(), load()));
        }
        since = now;
    }

    private boolean continues(PowerRow row, Flow flow) {
        return row.end().equals(since) && row.amps() == pilotAmps && flow.load().equals(load());
    }
}
