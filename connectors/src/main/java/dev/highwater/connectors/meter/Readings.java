package dev.highwater.connectors.meter;

import dev.highwater.avro.MeterReading;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns one meter's samples into readings, and refuses those that cannot be true. For one thread at a time. */
public final class Readings {
    private static final Logger LOG = LoggerFactory.getLogger(Readings.class);

    /** Past this multiple of the site's limit, a value is a wrong unit or a register's glitch, and no load. */
    private static final double MOST_TIMES_LIMIT = 10;

    /** A meter that counts whole amps shows none for less. */
    private static final double MOST_KW_WITHOUT_CURRENT = 1;

    private final MeteredSite site;
    private final String unit;
    private final EnergyRegister register;
    private final Throttle restWarnings = new Throttle();

    public Readings(MeteredSite site, String unit) {
        this.site = site;
        this.unit = unit;
        register = new EnergyRegister(site.staleAfter());
    }

    /**
     * Empty while a register has not moved enough to tell.
     *
     * @throws IllegalArgumentException saying why the sample is of no use
     */
    public Optional<MeterReading> of(Sample sample, Instant now) {
        OptionalDouble power = switch (unit) {
            case "kW", "W" -> OptionalDouble.of(sample.net());
            case "kWh", "Wh" -> meanPower(sample, now);
            default ->
                throw new IllegalArgumentException("the unit is '%s'; it must be W, kW, Wh or kWh".formatted(unit));
        };
        if (power.isEmpty()) {
            return Optional.empty();
        }
        double kw = kw(power.getAsDouble());
        if (!isPossible(kw)) {
            throw new IllegalArgumentException(
                    "%.0f kW is over ten times the site's limit; is the unit really %s?".formatted(kw, unit));
        }
        checkCurrents(sample.lineAmps(), kw);
        List<Double> lineKw = sample.linePower().stream().map(this::kw).toList();
        double linesKw = Sample.sum(lineKw);
        if (!unit.endsWith("h") && lineKw.size() >= site.phases() && linesKw > 1 && kw < linesKw / 100) {
            throw new IllegalArgumentException(
                    "the total is %.1f kW, but the lines add up to %.1f kW".formatted(kw, linesKw));
        }
        return Optional.of(MeterReading.newBuilder()
                .setSiteId(site.siteId())
                .setTime(now)
                .setPowerKw(kw)
                .setLineAmps(LineCurrents.directed(
                        site, sample.lineAmps(), lineKw.stream().allMatch(this::isPossible) ? lineKw : List.of(), kw))
                .setSolarKw(solarKw(sample.solar()))
                .build());
    }

    private OptionalDouble meanPower(Sample sample, Instant now) {
        OptionalDouble power = register.add(now, sample);
        if (power.isPresent() && register.isResting() && restWarnings.allows(now)) {
            LOG.warn(
                    "The energy register of site {} stands still, which reads as no load. If the meter has a register"
                            + " for each tariff, list them all in the site file",
                    site.siteId());
        }
        return power;
    }

    private void checkCurrents(List<Double> lineAmps, double kw) {
        if (lineAmps.size() > 3) {
            throw new IllegalArgumentException(
                    "lineAmps has %d values; name only those of L1, L2 and L3".formatted(lineAmps.size()));
        }
        if (!lineAmps.stream().allMatch(amps -> isPossible(amps * site.volts() / 1000))) {
            throw new IllegalArgumentException(
                    "lineAmps is %s, over ten times the site's limit; if that is not in A, give it a scale"
                            .formatted(lineAmps));
        }
        if (lineAmps.size() >= site.phases()
                && lineAmps.stream().allMatch(amps -> amps == 0)
                && Math.abs(kw) > MOST_KW_WITHOUT_CURRENT) {
            throw new IllegalArgumentException("the meter shows %.1f kW and no current on any line".formatted(kw));
        }
    }

    /** It is only for display, so it never costs a reading. At night an inverter draws a little. */
    private @Nullable Double solarKw(List<Double> solar) {
        double kw = kw(Sample.sum(solar));
        return solar.isEmpty() || !isPossible(kw) ? null : Math.max(0, kw);
    }

    private double kw(double power) {
        return unit.startsWith("k") ? power : power / 1000;
    }

    /** False for NaN too. */
    private boolean isPossible(double kw) {
        return Math.abs(kw) <= MOST_TIMES_LIMIT * site.limitKw();
    }
}
