package dev.highwater.simulator.ocpp;

import dev.highwater.optimizer.site.Charger;
import dev.highwater.simulator.audit.Flow;
import dev.highwater.simulator.field.CarFlaws;
import dev.highwater.simulator.field.Load;
import dev.highwater.simulator.field.Mains;
import dev.highwater.simulator.field.OnboardCharger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The physics of one connector. Its draw is worked out exactly, change by change, however seldom it is asked. */
final class Outlet {
    private static final double FULL_WITHIN_WH = 0.01;

    /** The names are those of OCPP. */
    enum State {
        EMPTY("Available"),
        CHARGING("Charging"),
        PAUSED("SuspendedEVSE"),
        RESTING("SuspendedEV"),
        FULL("SuspendedEV");

        final String wireName;

        State(String wireName) {
            this.wireName = wireName;
        }
    }

    /** The connector at one moment. {@code phaseAmps} is what it reports, which may be nothing. */
    record Snapshot(Instant time, State state, double registerWh, double amps, double watts, List<Double> phaseAmps) {}

    final int id;
    private final Charger hardware;
    private final Profiles profiles;
    private final List<Draw> history = new ArrayList<>();
    private final List<Double> finishedStaysKwh = new ArrayList<>();
    private final NavigableMap<Instant, Load> loads = new TreeMap<>();
    private @Nullable Transaction transaction;
    private OnboardCharger onboard;
    private Mains mains = Mains.NOMINAL;
    private boolean onlyPower;
    private boolean resting;
    private Load load = Load.NONE;
    private Instant time;
    private double registerWh;
    private double amps;

    Outlet(int id, Charger hardware, Profiles profiles, Instant now) {
        this.id = id;
        this.hardware = hardware;
        this.profiles = profiles;
        this.time = now;
        onboard = new OnboardCharger(CarFlaws.NONE, hardware);
    }

    void afflict(Mains supply, boolean reportsOnlyPower) {
        mains = supply;
        onlyPower = reportsOnlyPower;
        react();
    }

    Load load() {
        return load;
    }

    /** All that it has drawn, with the present draw lasting to {@code until}. */
    List<Flow> flows(Instant until) {
        List<Flow> flows = new ArrayList<>();
        loads.headMap(until).forEach((from, drawn) -> {
            Instant next = Objects.requireNonNullElse(loads.higherKey(from), until);
            flows.add(new Flow(from, earlier(next, until), hardware.circuitId(), drawn));
        });
        return flows;
    }

    @Nullable
    Transaction transaction() {
        return transaction;
    }

    List<Draw> history() {
        return List.copyOf(history);
    }

    List<Double> finishedStaysKwh() {
        return List.copyOf(finishedStaysKwh);
    }

    Snapshot snapshot() {
        State drawing = amps > 0 ? State.CHARGING : resting ? State.RESTING : State.PAUSED;
        State state = transaction == null ? State.EMPTY : wantedWh(transaction) <= 0 ? State.FULL : drawing;
        return new Snapshot(time, state, registerWh, amps, watts(), onlyPower ? List.of() : onboard.onTerminals(amps));
    }

    Transaction plugIn(Car car, CarFlaws flaws) {
        if (transaction != null) {
            throw new IllegalStateException("connector " + id + " of " + hardware.id() + " is taken");
        }
        Transaction begun = new Transaction(id, car, time, registerWh);
        transaction = begun;
        onboard = new OnboardCharger(flaws, hardware);
        react();
        return begun;
    }

    void unplug() {
        if (transaction != null) {
            finishedStaysKwh.add((registerWh - transaction.startWh) / 1000);
        }
        transaction = null;
        profiles.transactionEnded(id);
        react();
    }

    void advanceTo(Instant now) {
        while (time.isBefore(now)) {
            Instant next = now;
            if (transaction != null) {
                next = earlier(next, profiles.nextChange(transaction, time).orElse(now));
                next = earlier(next, earlier(onboard.nextChange(time), mains.nextChange(time)));
                if (amps > 0) {
                    next = earlier(next, time.plusMillis((long) Math.ceil(wantedWh(transaction) / watts() * 3.6e6)));
                }
            }
            registerWh += watts() * Duration.between(time, next).toNanos() / 3.6e12;
            time = next;
            react();
        }
    }

    /** Follows the limit now in force. */
    void react() {
        double drawn = 0;
        resting = false;
        if (transaction != null && wantedWh(transaction) > 0) {
            double offered = profiles.offeredAmps(transaction, time);
            drawn = Math.min(onboard.follow(offered, time), transaction.car.maxAmps());
            resting = onboard.isOffered();
        }
        if (drawn != amps) {
            amps = drawn;
            history.add(new Draw(time, drawn));
        }
        Load now = Load.ofCar(hardware, onboard.phases(), amps, amps * onboard.kwPerAmp(mains.shareAt(time)));
        if (!now.equals(load)) {
            load = now;
            loads.put(time, now);
        }
    }

    private double wantedWh(Transaction running) {
        double wanted = running.car.energyKwh() * 1000 - (registerWh - running.startWh);
        return wanted < FULL_WITHIN_WH ? 0 : wanted;
    }

    private double watts() {
        return load.kw() * 1000;
    }

    private static Instant earlier(Instant one, Instant other) {
        return one.isBefore(other) ? one : other;
    }
}
