package dev.highwater.optimizer.estimate;

import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.state.Draw;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.Session;
import java.time.Instant;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A connector's power and current, from whatever its charger reports.
 *
 * @param volts the watts that an amp brought on each phase; 0 when the reading does not tell
 */
public record Measurement(double kw, double amps, int phasesInUse, double volts, Basis basis) {
    /** Below this a phase carries only noise or the car's electronics. */
    public static final double IDLE_AMPS = 0.5;

    /** A register read more often than this is too coarse to give a slope. */
    private static final double LEAST_SLOPE_HOURS = 5.0 / 3600;

    /** No pilot signals more, so a larger charger is DC, and its amps are the battery's. */
    private static final double MOST_AC_AMPS = 80;

    /** Currents that need more than this multiple of the nominal voltage to make the power are not all the supply's. */
    private static final double MOST_VOLTS_RATIO = 1.25;

    /** Where the amps come from. */
    public enum Basis {
        CURRENTS,
        POWER,
        REGISTER
    }

    public boolean draws() {
        return amps > IDLE_AMPS;
    }

    /** Throws {@link IllegalArgumentException} when it is far beyond what the charger can deliver. */
    public static void checkPossible(Telemetry reading, Charger charger) {
        if (reading.powerKw() != null && reading.powerKw() > 2 * charger.maxKw()) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "powerKw is %s, but charger %s can deliver %.1f kW; is it in W, or is the site file wrong?",
                    reading.powerKw(),
                    reading.connector().chargerId(),
                    charger.maxKw()));
        }
        double busiestAmps = busiestAmps(reading);
        if (busiestAmps > 2 * charger.maxAmps() && hasSupplyCurrents(reading, charger)) {
            throw new IllegalArgumentException("phaseAmps has %s, but charger %s can deliver %s A"
                    .formatted(busiestAmps, reading.connector().chargerId(), charger.maxAmps()));
        }
    }

    /** From power and the supply's currents, else the slope of the register, else the status; null when none tells. */
    public static @Nullable Measurement of(
            Telemetry reading, Charger charger, Draw last, @Nullable Session session, Instant now) {
        if (hasSupplyCurrents(reading, charger)) {
            return ofCurrents(reading, charger, last);
        }
        if (reading.powerKw() != null || isSuspended(reading.status())) {
            return ofPower(Objects.requireNonNullElse(reading.powerKw(), 0.0), Basis.POWER, charger, last);
        }
        Double kw = slopeKw(reading, charger, session, now);
        return kw == null ? null : ofPower(kw, Basis.REGISTER, charger, last);
    }

    static Measurement ofPower(double kw, Basis basis, Charger charger, Draw last) {
        return new Measurement(Math.max(0, kw), Math.max(0, kw) / last.kwPerAmp(charger), last.phasesInUse(), 0, basis);
    }

    private static Measurement ofCurrents(Telemetry reading, Charger charger, Draw last) {
        double totalAmps = totalAmps(reading, charger);
        Double kw = reading.powerKw();
        int loaded = (int)
                reading.phaseAmps().stream().filter(amps -> amps > IDLE_AMPS).count();
        // Without power to check them against, phases that are not reported may be loaded too.
        int phases = kw == null && reading.phaseAmps().size() < charger.phases()
                ? charger.phases()
                : Math.min(loaded, charger.phases());
        return new Measurement(
                kw == null ? totalAmps * charger.volts() / 1000 : Math.max(0, kw),
                busiestAmps(reading),
                loaded == 0 ? last.phasesInUse() : phases,
                kw == null || loaded == 0 ? 0 : 1000 * kw / totalAmps,
                Basis.CURRENTS);
    }

    private static boolean hasSupplyCurrents(Telemetry reading, Charger charger) {
        Double kw = reading.powerKw();
        if (reading.phaseAmps().isEmpty()) {
            return false;
        }
        if (charger.maxAmps() > MOST_AC_AMPS) {
            return kw == null && reading.sessionEnergyKwh() == null;
        }
        return kw == null
                || 1000 * kw <= MOST_VOLTS_RATIO * charger.volts() * Math.max(IDLE_AMPS, totalAmps(reading, charger));
    }

    private static double busiestAmps(Telemetry reading) {
        double busiest = 0;
        for (double amps : reading.phaseAmps()) {
            busiest = Math.max(busiest, amps);
        }
        return busiest;
    }

    private static double totalAmps(Telemetry reading, Charger charger) {
        double total = 0;
        for (double amps : reading.phaseAmps()) {
            total += Math.max(0, amps);
        }
        // A line-to-line charger may report its one current twice.
        return Math.min(total, busiestAmps(reading) * charger.phases());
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
