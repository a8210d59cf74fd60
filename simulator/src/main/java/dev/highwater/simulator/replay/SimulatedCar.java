package dev.highwater.simulator.replay;

import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.state.Hours;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A plugged-in car that draws what its pilot and its battery allow, and keeps a record of it. */
final class SimulatedCar {
    private static final Duration FOLLOW_UP = Duration.ofMinutes(1);

    private final Visit visit;
    private final Charger charger;
    private final boolean ideal;
    private final List<PowerRow> rows = new ArrayList<>();
    private double takenKwh;
    private double kw;
    private double amps;
    private Instant since;
    private Instant pilotSince;
    private boolean full;

    SimulatedCar(Visit visit, Charger charger, boolean ideal) {
        this.visit = visit;
        this.charger = charger;
        this.ideal = ideal;
        since = visit.arrival();
        pilotSince = since;
    }

    Visit visit() {
        return visit;
    }

    List<PowerRow> rows() {
        return rows;
    }

    double kw() {
        return kw;
    }

    double amps() {
        return amps;
    }

    /** When it will be full at its present draw, to the second below; null when it draws nothing. */
    @Nullable
    Instant fullAt() {
        return kw == 0 ? null : since.plusSeconds((long) Math.min(1e9, wantedKwh() / kw * 3600 + 1e-6));
    }

    /** When a car that takes less than its pilot is next worth a reading; null when it takes it all. */
    @Nullable
    Instant followUpAt() {
        return kw > 0 && kw < amps * charger.kwPerAmp() - 1e-9 ? pilotSince.plus(FOLLOW_UP) : null;
    }

    /** Books the draw so far, and chooses a new one under this pilot. */
    void follow(double pilotAmps, Instant now) {
        Instant fullAt = fullAt();
        full |= fullAt != null && !now.isBefore(fullAt);
        book(now);
        pilotSince = pilotAmps > amps ? now : pilotSince;
        amps = pilotAmps;
        kw = Math.min(pilotAmps * charger.kwPerAmp(), acceptedKw());
        full |= wantedKwh() * 3600 < Math.max(kw, 1e-3);
        kw = full ? 0 : kw;
    }

    Telemetry reading(Instant now) {
        Telemetry.Status status = kw > 0
                ? Telemetry.Status.CHARGING
                : amps > 0 ? Telemetry.Status.SUSPENDED_BY_CAR : Telemetry.Status.SUSPENDED_BY_CHARGER;
        return reading(status, now);
    }

    Telemetry reading(Telemetry.Status status, Instant now) {
        return new Telemetry(
                visit.connector(), now, status, visit.id(), kw, List.of(), takenKwh, visit.driverId(), false);
    }

    private void book(Instant now) {
        if (kw > 0 && now.isAfter(since)) {
            takenKwh += kw * Hours.between(since, now);
            PowerRow last = rows.isEmpty() ? null : rows.get(rows.size() - 1);
            // A longer row is only true while the battery would still have taken that power at its end.
            if (last != null
                    && last.end().equals(since)
                    && last.kw() == kw
                    && last.amps() == amps
                    && kw <= acceptedKw()) {
                rows.set(rows.size() - 1, new PowerRow(visit.id(), last.start(), now, kw, amps));
            } else {
                rows.add(new PowerRow(visit.id(), since, now, kw, amps));
            }
        }
        since = now;
    }

    private double wantedKwh() {
        return Math.max(0, visit.energyKwh() - takenKwh);
    }

    private double acceptedKw() {
        return ideal ? Double.POSITIVE_INFINITY : Math.max(1, 2 * wantedKwh());
    }
}
