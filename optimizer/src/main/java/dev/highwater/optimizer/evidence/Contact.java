package dev.highwater.optimizer.evidence;

import dev.highwater.optimizer.event.Telemetry;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a connector has said of itself.
 *
 * @param status its latest other than UNKNOWN and OFFLINE; UNKNOWN while it has given no other; null before any
 * @param errorCode with FAULTED
 * @param outageKwh what its session was taken to draw while it was offline, until a count has shown the truth
 */
public record Contact(
        Telemetry.@Nullable Status status,
        @Nullable String errorCode,
        boolean needsCurrentToStart,
        @Nullable Instant offlineSince,
        double outageKwh) {
    public static final Contact NONE = new Contact(null, null, false, null, 0);

    /** A link that has been down for less than this is expected back, with its car as it was. */
    private static final Duration SHORT_DROP = Duration.ofMinutes(2);

    public boolean brieflyOffline(Instant now) {
        return offlineSince != null && now.isBefore(offlineSince.plus(SHORT_DROP));
    }

    public Contact withOfflineSince(@Nullable Instant other) {
        return new Contact(status, errorCode, needsCurrentToStart, other, outageKwh);
    }

    public Contact withOutageKwh(double other) {
        return new Contact(status, errorCode, needsCurrentToStart, offlineSince, other);
    }

    /** The charger's error code, or "Faulted" if it gave none; null for a connector that works. */
    public @Nullable String fault() {
        if (status != Telemetry.Status.FAULTED) {
            return null;
        }
        return errorCode == null || errorCode.isBlank() ? "Faulted" : errorCode;
    }
}
