package dev.highwater.optimizer.state;

import dev.highwater.optimizer.site.Charger;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A connector's last reading, and its energy in the running demand window.
 *
 * @param readAt when the reading came, on the site's clock
 * @param deviceTime the reading's own time; null before the first
 * @param amps on its busiest phase
 * @param excessAmps what it draws in defiance of its limit; 0 while it obeys
 * @param accruedAt {@code windowKwh} counts up to this moment
 */
public record Draw(
        Instant readAt,
        @Nullable Instant deviceTime,
        double kw,
        double amps,
        int phasesInUse,
        double excessAmps,
        Instant accruedAt,
        double windowKwh) {
    /** A reading is not carried on for longer than this, or a dead charger would pile up energy for ever. */
    private static final long HOLD_MILLIS = Duration.ofMinutes(30).toMillis();

    static Draw none(Instant now) {
        return new Draw(now, null, 0, 0, 0, 0, now, 0);
    }

    public double kwAt(Instant now) {
        return now.toEpochMilli() - readAt.toEpochMilli() > HOLD_MILLIS ? 0 : kw;
    }

    /** The phases that the car has been seen to use; until then, all that the charger has. */
    public int phases(Charger charger) {
        return phasesInUse == 0 ? charger.phases() : Math.min(phasesInUse, charger.phases());
    }

    public double kwPerAmp(Charger charger) {
        return charger.volts() * phases(charger) / 1000;
    }

    /** The energy drawn since {@code accruedAt}. */
    public double kwhUntil(Instant now) {
        long until = Math.min(now.toEpochMilli(), readAt.toEpochMilli() + HOLD_MILLIS);
        return kw * Math.max(0, until - accruedAt.toEpochMilli()) / Hours.MILLIS;
    }

    public Draw accrued(Instant now, double kwh) {
        return new Draw(readAt, deviceTime, kw, amps, phasesInUse, excessAmps, now, kwh);
    }
}
