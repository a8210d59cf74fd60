package dev.highwater.optimizer.track;

import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.state.Draw;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.Session;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A connector's power and current, from whatever its charger reports. */
record Measurement(double kw, double amps, int phasesInUse) {
    /** Below this a phase carries only noise or the car's electronics. */
    static final double IDLE_AMPS = 0.5;

    /** A register read more often than this is too coarse to give a slope. */
    private static final double LEAST_SLOPE_HOURS = 5.0 / 3600;

    /** Throws {@link IllegalArgumentException} when it is far beyond what the charger can deliver. */
    static void checkPossible(Telemetry reading, Charger charger) {
        if (reading.powerKw() != null && reading.powerKw() > 2 * charger.maxKw()) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "powerKw is %s, but charger %s can deliver %.1f kW; is it in W, or is the site file wrong?",
                    reading.powerKw(),
                    reading.connector().chargerId(),
                    charger.maxKw()));
        }
        for (double amps : reading.phaseAmps()) {
            if (amps > 2 * charger.maxAmps()) {
                throw new IllegalArgumentException("phaseAmps has %s, but charger %s can deliver %s A"
                        .formatted(amps, reading.connector().chargerId(), charger.maxAmps()));
            }
        }
    }

    /** From power, else currents, else the slope of the register, else the status; null when none tells. */
    static @Nullable Measurement of(
            Telemetry reading, Charger charger, Draw last, @Nullable Session session, Instant now) {
        double busiestAmps = 0;
        double totalAmps = 0;
        int phases = 0;
        for (double amps : reading.phaseAmps()) {
            busiestAmps = Math.max(busiestAmps, amps);
            totalAmps += Math.max(0, amps);
            phases += amps > IDLE_AMPS ? 1 : 0;
        }
        Double kw = reading.powerKw();
        if (!reading.phaseAmps().isEmpty()) {
            // A line-to-line charger may report its one current twice.
            double fromAmpsKw = Math.min(totalAmps, busiestAmps * charger.phases()) * charger.volts() / 1000;
            double measuredKw = kw == null ? fromAmpsKw : Math.max(0, kw);
            int allPhases = reading.phaseAmps().size() < charger.phases()
                    ? charger.phases()
                    : Math.min(phases, charger.phases());
            return new Measurement(measuredKw, busiestAmps, phases == 0 ? last.phasesInUse() : allPhases);
        }
        if (kw == null) {
            kw = isSuspended(reading.status()) ? Double.valueOf(0) : slopeKw(reading, charger, session, now);
        }
        return kw == null
                ? null
                : new Measurement(Math.max(0, kw), Math.max(0, kw) / last.kwPerAmp(charger), last.phasesInUse());
    }

    private static boolean isSuspended(Telemetry.Status status) {
        return status == Telemetry.Status.AVAILABLE
                || status == Telemetry.Status.FAULTED
                || status == Telemetry.Status.SUSPENDED_BY_CAR
                || status == Telemetry.Status.SUSPENDED_BY_CHARGER;
    }

    private static @Nullable Double slopeKw(
            Telemetry reading, Charger charger, @Nullable Session session, Instant now) {
        Session.Register last = session == null ? null : session.energy().register();
        if (last == null || reading.sessionEnergyKwh() == null || reading.sessionEnergyKwh() < last.readingKwh()) {
            return null;
        }
        double hours = Hours.between(last.readAt(), now);
        return hours < LEAST_SLOPE_HOURS
                ? null
                : Math.min(charger.maxKw(), (reading.sessionEnergyKwh() - last.readingKwh()) / hours);
    }
}
