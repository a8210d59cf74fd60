package dev.highwater.connectors.ocpp.session;

import dev.highwater.connectors.ocpp.meter.Reading;
import dev.highwater.connectors.ocpp.rpc.Countdown;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The wait before a session is closed that the charger has not stopped. A status that says it is over may run ahead of
 * the stop and its last reading, or be one that a charger passes through as it boots.
 */
final class Doubt {
    private static final Duration FOR_THE_STOP = Duration.ofSeconds(10);
    private static final Duration FOR_A_BOOT = Duration.ofSeconds(30);

    /** Two samples at the slowest rate that a charger is left at, and some more. */
    private static final Duration FOR_A_SIGN_OF_LIFE = Duration.ofSeconds(150);

    /** For this long after a boot, a status may be a passing one. */
    private static final Duration BOOTING = Duration.ofSeconds(60);

    private final Station station;
    private final Runnable close;
    private final Countdown countdown;
    private Instant bootedAt = Instant.EPOCH;
    private boolean denied;
    private boolean overruled;
    private @Nullable Reading unplacedStop;

    Doubt(Station station, Runnable close) {
        this.station = station;
        this.close = close;
        this.countdown = new Countdown(station.timers());
    }

    boolean raised() {
        return countdown.running();
    }

    /** The charger has said that the session is over. */
    boolean denied() {
        return denied;
    }

    /** The meter has contradicted the denial. */
    boolean overruled() {
        return overruled;
    }

    /** It is denied, and nothing speaks against that. */
    boolean plain() {
        return denied && !overruled && !justBooted();
    }

    /** The last reading of a transaction that the charger stopped under an id which nobody knows. */
    @Nullable
    Reading unplacedStop() {
        return unplacedStop;
    }

    void stoppedUnplaced(Reading last) {
        unplacedStop = last;
    }

    /** The session has to show that it is still there. */
    void booted() {
        bootedAt = station.now();
        countdown.startOrShorten(FOR_A_SIGN_OF_LIFE, close);
    }

    void deny() {
        denied = true;
        countdown.startOrShorten(justBooted() ? FOR_A_BOOT : FOR_THE_STOP, close);
    }

    /** Against a denial this only buys time, since it may be a closing reading with the last power in it. */
    void drew() {
        if (denied) {
            overruled = true;
            unplacedStop = null;
            countdown.start(FOR_A_SIGN_OF_LIFE, close);
        } else {
            drop();
        }
    }

    /** The car is back on its plug, which does not yet show that its transaction is. */
    void reconsider() {
        denied = false;
        countdown.start(FOR_A_SIGN_OF_LIFE, close);
    }

    /** Another session, which has been through no boot. */
    void reset() {
        drop();
        bootedAt = Instant.EPOCH;
    }

    void drop() {
        denied = false;
        overruled = false;
        unplacedStop = null;
        countdown.cancel();
    }

    private boolean justBooted() {
        return station.now().isBefore(bootedAt.plus(BOOTING));
    }
}
