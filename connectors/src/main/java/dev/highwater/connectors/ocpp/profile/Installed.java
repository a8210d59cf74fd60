package dev.highwater.connectors.ocpp.profile;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The profiles that one connector is known to hold. Whatever is not known is written again. */
final class Installed {
    /** A meter's error. */
    private static final double TOLERANCE_AMPS = 1;

    private @Nullable Lease defaultLease;
    private @Nullable String transactionId;
    private @Nullable Lease transactionLease;

    /** A null lease: the default is in doubt. Returns the one before. */
    @Nullable
    Lease setDefault(@Nullable Lease lease) {
        Lease before = defaultLease;
        defaultLease = lease;
        return before;
    }

    /** A null lease: this transaction has no profile. A null transaction: what it has is in doubt. */
    void setTransaction(@Nullable String id, @Nullable Lease lease) {
        transactionId = id;
        transactionLease = lease;
    }

    void forget() {
        defaultLease = null;
        setTransaction(null, null);
    }

    /** So that the controller's next setpoint reaches a charger that ignored its last, even if the two are alike. */
    void forgetIfExceededBy(double amps, Instant now) {
        if (transactionLease != null) {
            if (amps > transactionLease.ampsAt(now) + TOLERANCE_AMPS) {
                setTransaction(null, null);
            }
        } else if (defaultLease != null && amps > defaultLease.ampsAt(now) + TOLERANCE_AMPS) {
            forget();
        }
    }

    boolean knowsDefault() {
        return defaultLease != null;
    }

    boolean defaultIs(Lease lease, Instant now) {
        return defaultLease != null && defaultLease.sameAs(lease, now);
    }

    /** The default offers the next car no more than the lease, and in the end its fallback. */
    boolean defaultHonours(Lease lease, Instant now) {
        return defaultLease != null
                && defaultLease.within(lease, now)
                && defaultLease.fallbackAmps() == lease.fallbackAmps();
    }

    boolean transactionIs(String id, Lease lease, Instant now) {
        return id.equals(transactionId) && transactionLease != null && transactionLease.sameAs(lease, now);
    }

    boolean transactionHasNone(String id) {
        return id.equals(transactionId) && transactionLease == null;
    }
}
