package dev.highwater.connectors.ocpp.session;

import dev.highwater.avro.OcppConnector;
import dev.highwater.connectors.ocpp.rpc.Countdown;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the charger has said of one connector: its status and its fault, or nothing yet. */
public final class Condition {
    /** How long a message that the charger has agreed to send is waited for. */
    private static final Duration PROMISE = Duration.ofSeconds(3);

    private final Station station;
    private final OcppConnector stored;
    private final Countdown promise;
    private @Nullable Reported reported;
    private boolean said;
    private boolean askedForTransaction;

    Condition(Station station, OcppConnector stored) {
        this.station = station;
        this.stored = stored;
        this.promise = new Countdown(station.timers());
    }

    /** Whether the charger has ever said if a car is charging here. */
    public boolean known() {
        return stored.getHeard() || stored.getSession() != null;
    }

    /** Whether it has given a status since it connected or booted. */
    public boolean said() {
        return said;
    }

    public @Nullable Reported reported() {
        return reported;
    }

    /** Null when the connector and its charger are in order. */
    public @Nullable String errorCode() {
        return stored.getErrorCode() != null
                ? stored.getErrorCode()
                : station.stored().getErrorCode();
    }

    void note(Reported status) {
        reported = status;
        said = true;
        heard();
    }

    /** An OCPP 2.0.1 charger gives no other status when a transaction is lost and its car stays. */
    void transactionOver() {
        reported = reported != null && reported.inTransaction() ? Reported.WAITING : reported;
    }

    void fault(@Nullable String errorCode) {
        if (!Objects.equals(errorCode, stored.getErrorCode())) {
            stored.setErrorCode(errorCode);
            station.journal().stateChanged();
        }
        if (errorCode != null) {
            said = true;
            heard();
        }
    }

    /** In OCPP 2.0.1 an occupied plug leaves open whether its car is charging. */
    void carIsThere() {
        reported = reported != null && reported.inTransaction() ? reported : Reported.WAITING;
        said = true;
        if (askedForTransaction || stored.getSession() != null) {
            heard();
        }
    }

    void booted() {
        reported = null;
        said = false;
    }

    /**
     * A charger that has booted starts nothing without telling, so one that cannot be asked is taken at its silence.
     * Any other stays unknown. {@code onKnown} runs if this settles it.
     */
    void asked(Question question, boolean promised, Runnable onKnown) {
        if (known()) {
            return;
        }
        if (promised) {
            promise.start(PROMISE, () -> asked(question, false, onKnown));
            return;
        }
        askedForTransaction |= question == Question.TRANSACTION;
        if (said || (question == Question.STATUS && station.hasBooted())) {
            heard();
            onKnown.run();
        }
    }

    private void heard() {
        promise.cancel();
        if (!stored.getHeard()) {
            stored.setHeard(true);
            // At a first contact it is stored along with the clearing, which saves a record for each charger.
            if (stored.getCleared()) {
                station.journal().stateChanged();
            }
        }
    }
}
