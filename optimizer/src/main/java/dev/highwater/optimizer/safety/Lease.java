package dev.highwater.optimizer.safety;

import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.optimizer.state.Grant;
import java.time.Duration;
import java.time.Instant;

/**
 * When setpoints issued now expire.
 *
 * <p>A limit above its fallback borrows from connectors that are held below theirs. Borrowers get short leases and
 * lenders long ones, renewed well ahead, so that every borrower has fallen back before any lender rises. Expiries lie
 * on a coarse grid, which keeps the moments worth checking few.
 */
public record Lease(Duration length, Instant now) {
    private static final Duration LONGEST_TICK = Duration.ofMinutes(5);

    public Instant expiry(double limitAmps, double fallbackAmps) {
        Duration lent = Duration.ofMillis(
                Math.max(3 * length.toMillis(), length.plusMinutes(4).toMillis()));
        return onGrid(now.plus(limitAmps > fallbackAmps ? length : lent));
    }

    public boolean dueForRenewal(Setpoint setpoint) {
        long aheadMillis = setpoint.limitAmps() > setpoint.fallbackAmps()
                ? length.toMillis() / 4
                : length.toMillis() + Math.max(length.toMillis() / 2, 4 * Grant.CLOCK_MARGIN.toMillis());
        return !now.plusMillis(aheadMillis).isBefore(setpoint.expiresAt());
    }

    /** The next moment at which renewals must be looked at. */
    public Instant nextTick() {
        return onGrid(now).plusMillis(tickMillis());
    }

    /** By this moment everything borrowed now has been given back, on any charger's clock. */
    public long borrowedUntilMillis() {
        return onGrid(now.plus(length)).plus(Grant.CLOCK_MARGIN).toEpochMilli();
    }

    /** From this moment a connector that is held below its fallback now may rise to it. */
    public long lentUntilMillis() {
        return expiry(0, 0).minus(Grant.CLOCK_MARGIN).toEpochMilli();
    }

    private Instant onGrid(Instant time) {
        return time.minusMillis(Math.floorMod(time.toEpochMilli(), tickMillis()));
    }

    private long tickMillis() {
        return Math.min(LONGEST_TICK.toMillis(), length.toMillis() / 4);
    }
}
