package dev.highwater.simulator.replay;

import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.simulator.field.ChargerFlaws;
import dev.highwater.simulator.field.Flaws;
import dev.highwater.simulator.field.Load;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A connector with flaws. It keeps to its last setpoint, online or not, and tells of a new status at once. */
final class FieldPort {
    private final ConnectorId id;
    private final Charger charger;
    private final Flaws flaws;
    private final ChargerFlaws own;
    private final Agenda agenda;
    private final FieldLine line;
    private @Nullable FieldCar car;
    private @Nullable Setpoint inForce;
    private Telemetry.Status status = Telemetry.Status.AVAILABLE;
    private Instant reviewAt = Instant.MAX;

    FieldPort(ConnectorId id, Charger charger, Flaws flaws, Agenda agenda, Consumer<SiteEvent> controller) {
        this.id = id;
        this.charger = charger;
        this.flaws = flaws;
        this.agenda = agenda;
        own = flaws.charger(id.chargerId());
        line = new FieldLine(this, own, agenda, controller);
    }

    FieldLine line() {
        return line;
    }

    Load load() {
        return car == null ? Load.NONE : car.load();
    }

    void plugIn(Visit visit) {
        if (car != null) {
            throw new IllegalArgumentException("session %s plugs into %s, which is taken".formatted(visit.id(), id));
        }
        FieldCar arrived = new FieldCar(visit, charger, flaws);
        car = arrived;
        reviewAt = Instant.MAX;
        status = Telemetry.Status.PLUGGED_IN;
        line.sendSurely(measured(arrived));
        if (visit.request() != null) {
            line.sendSurely(visit.request());
        }
        review();
        agenda.after(own.sampleInterval(), () -> sample(arrived));
    }

    FieldCar unplug() {
        FieldCar leaving = Objects.requireNonNull(car);
        leaving.follow(0, agenda.now());
        status = Telemetry.Status.AVAILABLE;
        line.sendSurely(measured(leaving));
        car = null;
        return leaving;
    }

    void obey(Setpoint setpoint) {
        inForce = setpoint;
        review();
    }

    /** Lets the car follow the pilot of this moment. */
    void review() {
        if (car == null) {
            return;
        }
        Instant now = agenda.now();
        double pilotAmps = pilotAmps(car, now);
        car.follow(pilotAmps, now);
        Telemetry.Status is = car.kw() > 0
                ? Telemetry.Status.CHARGING
                : pilotAmps > 0 ? Telemetry.Status.SUSPENDED_BY_CAR : Telemetry.Status.SUSPENDED_BY_CHARGER;
        if (is != status) {
            status = is;
            // A status carries no measurement, though a suspension implies one.
            line.send(unmeasured(is, now, car.kw() > 0 ? null : Double.valueOf(0), false));
        }
        Instant next = inForce != null && inForce.expiresAt().isAfter(now)
                ? Agenda.earlier(inForce.expiresAt(), car.nextChange())
                : car.nextChange();
        if (!next.equals(reviewAt) && next.isBefore(car.visit().departure())) {
            agenda.at(next, this::reviewIfDue);
        }
        reviewAt = next;
    }

    Telemetry connected() {
        return unmeasured(status, agenda.now(), null, true);
    }

    Telemetry offline(Instant since) {
        return new Telemetry(id, since, Telemetry.Status.OFFLINE, null, null, List.of(), null, null, false);
    }

    private void reviewIfDue() {
        if (reviewAt.equals(agenda.now())) {
            review();
        }
    }

    private void sample(FieldCar sampled) {
        if (sampled.equals(car)) {
            review();
            line.send(measured(sampled));
            agenda.after(own.sampleInterval(), () -> sample(sampled));
        }
    }

    /** A limit belongs to the session that it names. Another car gets nothing until the fallback. */
    private double pilotAmps(FieldCar plugged, Instant now) {
        if (charger.unlimitedWhenOffline() && !line.isUp()) {
            return charger.maxAmps();
        }
        if (inForce == null) {
            return 0;
        }
        boolean foreign = inForce.sessionId() != null
                && !inForce.sessionId().equals(plugged.visit().id());
        return foreign && now.isBefore(inForce.expiresAt()) ? 0 : Math.min(charger.maxAmps(), inForce.ampsAt(now));
    }

    private Telemetry measured(FieldCar plugged) {
        return new Telemetry(
                id,
                agenda.now(),
                status,
                plugged.visit().id(),
                plugged.kw(),
                own.onlyPower() ? List.of() : plugged.phaseAmps(),
                plugged.takenKwh(),
                plugged.visit().driverId(),
                false);
    }

    private Telemetry unmeasured(Telemetry.Status told, Instant time, @Nullable Double kw, boolean reconnected) {
        Visit visit = car == null ? null : car.visit();
        return new Telemetry(
                id,
                time,
                told,
                visit == null ? null : visit.id(),
                kw,
                List.of(),
                null,
                visit == null ? null : visit.driverId(),
                reconnected);
    }
}
