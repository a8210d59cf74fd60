package dev.highwater.connectors.ocpp.profile;

import dev.highwater.avro.Setpoint;
import java.time.Instant;
import java.util.stream.Stream;

/** A limit until some moment, and a fallback for ever after. */
public record Lease(double limitAmps, Instant until, double fallbackAmps) {
    static Lease of(Setpoint setpoint) {
        return new Lease(sane(setpoint.getLimitAmps()), setpoint.getExpiresAt(), sane(setpoint.getFallbackAmps()));
    }

    static Lease constant(double amps) {
        return new Lease(amps, Instant.EPOCH, amps);
    }

    /** What an empty port offers under this lease. */
    Lease idle() {
        return new Lease(0, until, fallbackAmps);
    }

    double ampsAt(Instant time) {
        return time.isBefore(until) ? limitAmps : fallbackAmps;
    }

    /** Whether it offers no more than the other at any moment from now on. */
    boolean within(Lease other, Instant now) {
        return Stream.of(now, until, other.until)
                .filter(time -> !time.isBefore(now))
                .allMatch(time -> ampsAt(time) <= other.ampsAt(time));
    }

    boolean sameAs(Lease other, Instant now) {
        return within(other, now) && other.within(this, now);
    }

    private static double sane(double amps) {
        return Double.isFinite(amps) && amps > 0 ? amps : 0;
    }
}
