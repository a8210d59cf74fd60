package dev.highwater.optimizer.output;

import dev.highwater.optimizer.site.ConnectorId;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A connector may offer {@code limitAmps} until {@code expiresAt}, and {@code fallbackAmps} from then on.
 *
 * @param boundBy the circuit or signal that the reason names
 * @param planId null when there is no plan and cars get a fair share
 */
public record Setpoint(
        ConnectorId connector,
        long sequence,
        @Nullable String sessionId,
        double limitAmps,
        double limitKw,
        Instant issuedAt,
        Instant expiresAt,
        double fallbackAmps,
        Reason reason,
        @Nullable String boundBy,
        @Nullable Long planId)
        implements Output {

    public double ampsAt(Instant time) {
        return time.isBefore(expiresAt) ? limitAmps : fallbackAmps;
    }
}
