package dev.highwater.optimizer.control;

import dev.highwater.optimizer.event.Ack;
import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.optimizer.site.Charger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A charger that may answer late, sample rarely, report only power and lose its link. */
final class FieldCharger {
    final Charger charger;
    int answerSeconds = 1;
    int sampleSeconds = 30;
    boolean reportsCurrents = true;
    boolean samplesWhileSuspended = true;
    double volts;

    @Nullable
    FieldCar car;

    double pilotAmps;

    private final Deque<Setpoint> inFlight = new ArrayDeque<>();
    private @Nullable Setpoint inForce;
    private Telemetry.@Nullable Status told;
    private String sessionId = "";
    private int offlineSeconds;
    private int sinceSample;

    FieldCharger(Charger charger) {
        this.charger = charger;
        volts = charger.volts();
    }

    void makeAwkward(Random random) {
        answerSeconds = 1 + random.nextInt(8);
        sampleSeconds = 30 + random.nextInt(31);
        reportsCurrents = random.nextBoolean();
        samplesWhileSuspended = random.nextBoolean();
    }

    void plugIn(FieldCar arriving, String id) {
        car = arriving;
        sessionId = id;
    }

    void send(Setpoint setpoint) {
        inFlight.add(setpoint);
    }

    Telemetry dropLink(int seconds, Instant now) {
        offlineSeconds = seconds;
        return status(Telemetry.Status.OFFLINE, false, now);
    }

    int phases() {
        return car == null ? 0 : Math.min(car.phases, charger.phases());
    }

    double amps() {
        return car == null ? 0 : car.amps;
    }

    double kw() {
        return amps() * phases() * volts / 1000;
    }

    /** An unknown wiring is in truth the usual one. */
    double ampsOn(int line) {
        List<Integer> lines =
                charger.lines().isEmpty() ? List.of(1, 2, 3).subList(0, charger.phases()) : charger.lines();
        return lines.subList(0, charger.phases() == 1 ? lines.size() : phases()).contains(line) ? amps() : 0;
    }

    void passSecond(Instant now, List<SiteEvent> events) {
        boolean returns = offlineSeconds == 1;
        offlineSeconds = Math.max(0, offlineSeconds - 1);
        while (offlineSeconds == 0 && !inFlight.isEmpty() && isDue(inFlight.getFirst(), now)) {
            inForce = inFlight.removeFirst();
            events.add(new Ack(inForce.connector(), inForce.sequence(), Ack.Result.ACCEPTED));
        }
        pilotAmps = inForce == null ? 0 : inForce.ampsAt(now);
        if (car != null) {
            car.kwh += kw() / 3600;
            car.passSecond(pilotAmps);
        }
        Telemetry.Status status = car == null
                ? Telemetry.Status.AVAILABLE
                : amps() > 0
                        ? Telemetry.Status.CHARGING
                        : pilotAmps > 0 ? Telemetry.Status.SUSPENDED_BY_CAR : Telemetry.Status.SUSPENDED_BY_CHARGER;
        boolean samples = ++sinceSample % sampleSeconds == 0 && car != null && (samplesWhileSuspended || amps() > 0);
        if (offlineSeconds == 0 && (returns || status != told || samples)) {
            events.add(samples && !returns ? sample(status, now) : status(status, returns, now));
            told = status;
        }
    }

    /** A setpoint from a clock that has been set back since is overdue too. */
    private boolean isDue(Setpoint setpoint, Instant now) {
        return Math.abs(Duration.between(setpoint.issuedAt(), now).toSeconds()) >= answerSeconds;
    }

    private Telemetry status(Telemetry.Status status, boolean reconnected, Instant now) {
        return new Telemetry(
                Garage.id(charger.id()),
                now,
                status,
                car == null ? null : sessionId,
                null,
                List.of(),
                null,
                null,
                reconnected);
    }

    private Telemetry sample(Telemetry.Status status, Instant now) {
        List<Double> amps = IntStream.range(0, reportsCurrents ? charger.phases() : 0)
                .mapToObj(phase -> phase < phases() ? amps() : 0)
                .toList();
        return new Telemetry(Garage.id(charger.id()), now, status, sessionId, kw(), amps, car.kwh, null, false);
    }
}
