package dev.highwater.optimizer.safety;

import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.state.ConnectorState;
import dev.highwater.optimizer.state.Grant;
import dev.highwater.optimizer.state.Grants;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Why a charger that has been heard from may be giving a car all that it can. */
public enum Unconfirmed {
    /** It has not said whether a car is charging, perhaps under an earlier operator's limit. */
    NO_STATUS,
    /** It has refused a limit since it last accepted one, which may be gone too; or it has only ever let the wait run out. */
    REFUSED,
    /** It has a car, and has not answered its first limit. */
    FIRST_ANSWER_OPEN;

    /** Most chargers answer within this, and so never cost the other cars a cut. */
    private static final Duration GRACE = Duration.ofSeconds(2);

    /** Null when there is no such reason. */
    public static @Nullable Unconfirmed of(ConnectorState state, Instant now) {
        if (state.contact().status() == Telemetry.Status.UNKNOWN && state.session() == null) {
            return NO_STATUS;
        }
        Grants grants = state.grants();
        for (Grant grant : grants.list()) {
            if (grant.status() == Grant.Status.REJECTED
                    || (grant.status() == Grant.Status.NO_ANSWER && !grants.everAccepted())) {
                return REFUSED;
            }
        }
        Instant graceEnd = graceEnd(state);
        return graceEnd != null && !now.isBefore(graceEnd) ? FIRST_ANSWER_OPEN : null;
    }

    /** When {@link #FIRST_ANSWER_OPEN} begins, if no answer comes; null when it will not. */
    public static @Nullable Instant graceEnd(ConnectorState state) {
        return state.session() == null
                        || state.grants().everAccepted()
                        || state.grants().list().isEmpty()
                ? null
                : state.grants().list().get(0).setpoint().issuedAt().plus(GRACE);
    }
}
