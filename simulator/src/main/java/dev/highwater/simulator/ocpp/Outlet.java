package dev.highwater.simulator.ocpp;

import dev.highwater.optimizer.site.Charger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The physics of one connector. Its draw is worked out exactly, change by change, however seldom it is asked. */
final class Outlet {
    private static final double FULL_WITHIN_WH = 0.01;

    /** The names are those of OCPP. */
    enum State {
        EMPTY("Available"),
        CHARGING("Charging"),
        PAUSED("SuspendedEVSE"),
        FULL("SuspendedEV");

        final String wireName;

        State(String wireName) {
            this.wireName = wireName;
        }
    }

    /** The connector at one moment. */
    record Snapshot(Instant time, State state, double registerWh, double amps, double watts, int phases) {}

    final int id;
    private final Charger hardware;
    private final Profiles profiles;
    private final List<Draw> history = new ArrayList<>();
    private final List<Double> finishedStaysKwh = new ArrayList<>();
    private @Nullable Transaction transaction;
    private Instant time;
    private double registerWh;
    private double amps;

    Outlet(int id, Charger hardware, Profiles profiles, Instant now) {
        this.id = id;
        this.hardware = hardware;
        this.profiles = profiles;
        this.time = now;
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
        State drawing = amps > 0 ? State.CHARGING : State.PAUSED;
        State state = transaction == null ? State.EMPTY : wantedWh(transaction) <= 0 ? State.FULL : drawing;
        return new Snapshot(time, state, registerWh, amps, watts(), hardware.phases());
    }

    Transaction plugIn(Car car) {
        if (transaction != null) {
            throw new IllegalStateException("connector " + id + " of " + hardware.id() + " is taken");
        }
        Transaction begun = new Transaction(id, car, time, registerWh);
        transaction = begun;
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
        if (transaction != null && wantedWh(transaction) > 0) {
            double offered = profiles.offeredAmps(transaction, time);
            drawn = offered < hardware.minAmps() ? 0 : Math.min(offered, transaction.car.maxAmps());
        }
        if (drawn != amps) {
            amps = drawn;
            history.add(new Draw(time, drawn));
        }
    }

    private double wantedWh(Transaction running) {
        double wanted = running.car.energyKwh() * 1000 - (registerWh - running.startWh);
        return wanted < FULL_WITHIN_WH ? 0 : wanted;
    }

    private double watts() {
        return amps * hardware.kwPerAmp() * 1000;
    }

    private static Instant earlier(Instant one, Instant other) {
        return one.isBefore(other) ? one : other;
    }
}
