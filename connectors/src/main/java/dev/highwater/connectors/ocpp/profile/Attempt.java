package dev.highwater.connectors.ocpp.profile;

import dev.highwater.avro.AckResult;
import dev.highwater.avro.OcppSession;
import dev.highwater.avro.Setpoint;
import dev.highwater.connectors.ocpp.metrics.GatewayMeters;
import dev.highwater.connectors.ocpp.rpc.Answer;
import dev.highwater.connectors.ocpp.rpc.Caller;
import dev.highwater.connectors.ocpp.session.Port;
import dev.highwater.connectors.ocpp.session.Station;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts one setpoint in force on one connector. The default profile comes first, since it binds whichever car is
 * there by the time the rest is done; then the running transaction's own.
 */
final class Attempt {
    private final Line line;
    private final Port port;
    private final Installed installed;
    private final @Nullable Setpoint setpoint;
    private final Lease lease;
    private final List<String> problems = new ArrayList<>();
    private boolean defaultSettled;
    private boolean transactionSettled;
    private boolean mayHaveEffect;
    private boolean wrote;

    /** The way to one charger. */
    record Line(Station station, Requests requests, Caller caller, GatewayMeters meters) {}

    /**
     * @param setpoint null when none is known: every lease is then over, and the last fallback or 0 A stands
     * @param triedBefore an earlier attempt, perhaps another gateway's, may have put it in force
     */
    Attempt(Line line, Port port, Installed installed, @Nullable Setpoint setpoint, boolean triedBefore) {
        this.line = line;
        this.port = port;
        this.installed = installed;
        this.setpoint = setpoint;
        this.lease = setpoint == null ? Lease.constant(port.stored().getFallbackAmps()) : Lease.of(setpoint);
        this.mayHaveEffect = triedBefore;
    }

    Port port() {
        return port;
    }

    @Nullable
    Setpoint setpoint() {
        return setpoint;
    }

    Lease lease() {
        return lease;
    }

    boolean wrote() {
        return wrote;
    }

    /** Makes the next call; false when there is none left to make. */
    boolean advance() {
        return writeDefault() || writeTransaction();
    }

    /** Gives up on what has not been written yet. */
    void abandon(String why) {
        if (!transactionSettled) {
            problems.add(why);
        }
        defaultSettled = true;
        transactionSettled = true;
    }

    boolean troubled() {
        return !problems.isEmpty();
    }

    AckResult result() {
        if (problems.isEmpty()) {
            return AckResult.ACCEPTED;
        }
        return mayHaveEffect ? AckResult.NO_ANSWER : AckResult.REJECTED;
    }

    @Nullable
    String detail() {
        return problems.isEmpty() ? null : String.join("; ", problems);
    }

    private boolean writeDefault() {
        if (defaultSettled) {
            return false;
        }
        defaultSettled = true;
        Instant now = line.station().now();
        OcppSession session = port.stored().getSession();
        // A transaction that we cannot name can only be steered through the default.
        boolean steers = lease.ampsAt(now) > 0
                && (session == null
                        ? setpoint != null && setpoint.getSessionId() == null
                        : session.getTransactionId() == null);
        if (steers ? installed.defaultIs(lease, now) : installed.defaultHonours(lease, now)) {
            line.meters().profileSkipped(Purpose.DEFAULT);
            return false;
        }
        Lease wanted = steers ? lease : lease.idle();
        write(Purpose.DEFAULT, wanted, answer -> {
            if (answer.effect() != Answer.Effect.NOT_DONE) {
                installed.setDefault(answer.effect() == Answer.Effect.DONE ? wanted : null);
            }
            tally(Purpose.DEFAULT, answer);
        });
        return true;
    }

    private boolean writeTransaction() {
        OcppSession session = port.stored().getSession();
        String id = session == null ? null : session.getTransactionId();
        if (transactionSettled || session == null) {
            transactionSettled = true;
            return false;
        }
        if (session.getAdopted() && !troubled()) {
            // Leaves no gap: the default just written takes over.
            session.setAdopted(false);
            line.station().journal().stateChanged();
            installed.setTransaction(null, null);
            line.caller().callOptional(line.requests().clearTransactionProfiles(port.id()), answer -> {});
            return true;
        }
        transactionSettled = true;
        if (id == null) {
            return false;
        }
        if (installed.transactionIs(id, lease, line.station().now()) || leftToDefault(session, id)) {
            line.meters().profileSkipped(Purpose.TRANSACTION);
            return false;
        }
        write(Purpose.TRANSACTION, lease, answer -> answeredTransaction(id, answer));
        return true;
    }

    /** Some chargers ignore a default that changes in mid-session, so only one that stood before is relied on. */
    private boolean leftToDefault(OcppSession session, String id) {
        boolean madeForIt = setpoint != null && session.getSessionId().equals(setpoint.getSessionId());
        boolean paused = lease.ampsAt(line.station().now()) == 0;
        return installed.transactionHasNone(id) && (session.getClosed() || (!madeForIt && paused && !wrote));
    }

    private void answeredTransaction(String id, Answer answer) {
        if (answer.effect() != Answer.Effect.NOT_DONE) {
            boolean done = answer.effect() == Answer.Effect.DONE;
            installed.setTransaction(done ? id : null, done ? lease : null);
        } else if (!port.runs(id)) {
            // It was refused because the transaction is over, and the default binds the next.
            installed.setTransaction(id, null);
            return;
        }
        tally(Purpose.TRANSACTION, answer);
    }

    private void write(Purpose purpose, Lease what, Consumer<Answer> then) {
        wrote = true;
        line.caller().call(line.requests().setProfile(Profile.of(line.station(), port, purpose, what)), answer -> {
            line.meters().profileWritten(purpose, answer.effect());
            then.accept(answer);
        });
    }

    private void tally(Purpose purpose, Answer answer) {
        mayHaveEffect |= answer.effect() != Answer.Effect.NOT_DONE;
        if (answer.effect() != Answer.Effect.DONE) {
            problems.add(purpose.wireName() + ": " + answer.detail());
        }
    }
}
