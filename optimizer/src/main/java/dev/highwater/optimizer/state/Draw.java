package dev.highwater.optimizer.state;

import dev.highwater.optimizer.evidence.FormerDraw;
import dev.highwater.optimizer.site.Charger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A connector's last reading, and its energy in the running demand window.
 *
 * @param readAt when the reading came, on the site's clock
 * @param deviceTime the reading's own time; null before the first
 * @param kw the reading's power, moved by the limits that have been accepted since
 * @param amps as read, on its busiest phase
 * @param excessAmps what it draws in defiance of its limit; 0 while it obeys
 * @param accruedAt {@code windowKwh} counts up to this moment
 * @param volts the watts that an amp of pilot has been seen to bring on each phase; 0 until that is known
 * @param former oldest first
 */
public record Draw(
        Instant readAt,
        @Nullable Instant deviceTime,
        double kw,
        double amps,
        int phasesInUse,
        double excessAmps,
        Instant accruedAt,
        double windowKwh,
        double volts,
        List<FormerDraw> former) {

    /** A reading is not carried on for longer than this, or a dead charger would pile up energy for ever. */
    private static final long HOLD_MILLIS = Duration.ofMinutes(30).toMillis();

    /** A smaller change is a reading's noise. */
    private static final double STEADY_KW = 0.1;

    private static final int MOST_FORMER = 8;

    public Draw(
            Instant readAt,
            @Nullable Instant deviceTime,
            double kw,
            double amps,
            int phasesInUse,
            double excessAmps,
            Instant accruedAt,
            double windowKwh) {
        this(readAt, deviceTime, kw, amps, phasesInUse, excessAmps, accruedAt, windowKwh, 0, List.of());
    }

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

    /** Measured over nominal volts. Far from 1, the site file has changed or the reading was none of volts. */
    public double voltsRatio(Charger charger) {
        return volts == 0 ? 1 : Math.max(0.85, Math.min(1.25, volts / charger.volts()));
    }

    public double kwPerAmp(Charger charger) {
        return voltsRatio(charger) * charger.volts() * phases(charger) / 1000;
    }

    /** The energy drawn since {@code accruedAt}. */
    public double kwhUntil(Instant now) {
        long until = Math.min(now.toEpochMilli(), readAt.toEpochMilli() + HOLD_MILLIS);
        return kw * Math.max(0, until - accruedAt.toEpochMilli()) / Hours.MILLIS;
    }

    public Draw accrued(Instant now, double kwh) {
        return new Draw(readAt, deviceTime, kw, amps, phasesInUse, excessAmps, now, kwh, volts, former);
    }

    public Draw withDeviceTime(@Nullable Instant other) {
        return new Draw(readAt, other, kw, amps, phasesInUse, excessAmps, accruedAt, windowKwh, volts, former);
    }

    public Draw withoutExcess() {
        return new Draw(readAt, deviceTime, kw, amps, phasesInUse, 0, accruedAt, windowKwh, volts, former);
    }

    /** With a reading taken at {@code accruedAt}. */
    public Draw read(double otherKw, double otherAmps, int phases, double excess, double otherVolts) {
        return new Draw(
                accruedAt,
                deviceTime,
                otherKw,
                otherAmps,
                phases,
                excess,
                accruedAt,
                windowKwh,
                otherVolts,
                formerBefore(otherKw));
    }

    /** With another power from {@code accruedAt} on, which no reading has shown yet. */
    public Draw expecting(double otherKw) {
        return new Draw(
                readAt,
                deviceTime,
                otherKw,
                amps,
                phasesInUse,
                excessAmps,
                accruedAt,
                windowKwh,
                volts,
                formerBefore(otherKw));
    }

    private List<FormerDraw> formerBefore(double nextKw) {
        boolean steady = Math.abs(nextKw - kw) < STEADY_KW;
        if (steady && former.isEmpty()) {
            return former;
        }
        List<FormerDraw> kept = new ArrayList<>(former);
        Instant oldest = accruedAt.minus(FormerDraw.KEPT);
        kept.removeIf(each -> each.until().isBefore(oldest));
        if (!steady) {
            kept.add(new FormerDraw(kw, accruedAt));
        }
        if (kept.size() > MOST_FORMER) {
            // The oldest is what a ramp set out from, so it stands in for its successor.
            kept.set(0, new FormerDraw(kept.get(0).kw(), kept.remove(1).until()));
        }
        return List.copyOf(kept);
    }
}
