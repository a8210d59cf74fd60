package dev.highwater.connectors.modbus;

import dev.highwater.avro.MeterReading;
import dev.highwater.avro.ModbusMeterConfig;
import dev.highwater.avro.SiteConfig;
import dev.highwater.connectors.meter.MeteredSite;
import dev.highwater.connectors.meter.Readings;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Takes readings from one site's Modbus meter. An answer does not prove a measurement: a gateway or an inverter that
 * has lost its meter often goes on serving zeros, or the last values.
 */
final class PolledMeter implements AutoCloseable {
    private static final double LEAST_MAINS_VOLTS = 50;

    /** Mains voltage never stands still for this long. */
    private static final Duration FROZEN_AFTER = Duration.ofMinutes(15);

    /** All of a site's configuration that bears on its meter; while it stays the same, so does the connection. */
    record Source(MeteredSite site, ModbusMeterConfig modbus) {
        static Optional<Source> of(SiteConfig site) {
            return Optional.ofNullable(site.getMeter())
                    .filter(meter -> meter.getModbus() != null)
                    .map(meter -> new Source(MeteredSite.of(site), meter.getModbus()));
        }
    }

    private final ModbusMeterConfig config;
    private final InstantSource clock;
    private final MeterLink link;
    private final Layout layout;
    private final Readings readings;
    private Layout.@Nullable Values last;
    private Instant changedAt = Instant.EPOCH;

    PolledMeter(Source source, AllowedHosts allowed, InstantSource clock) {
        this.clock = clock;
        config = source.modbus();
        link = new MeterLink(config, allowed);
        layout = config.getRegisters() == null
                ? new SunSpecMeter(source.site().siteId(), config.getSunSpecMeter())
                : new RegisterMap(config.getRegisters());
        readings = new Readings(source.site(), layout.unit());
    }

    /**
     * Empty while an energy register has not moved enough to tell.
     *
     * @throws IOException when the meter does not answer as it should
     * @throws IllegalArgumentException when its values make no sense
     */
    Optional<MeterReading> read() throws IOException, InterruptedException {
        layout.prepare(link);
        long start = System.nanoTime();
        Layout.Values values = layout.read(link);
        if (Duration.ofNanos(System.nanoTime() - start).toSeconds() >= config.getTimeoutSeconds()) {
            throw new IOException(
                    "its answers took more than timeoutSeconds (%d) in all".formatted(config.getTimeoutSeconds()));
        }
        Instant now = clock.instant();
        checkAlive(values, now);
        return readings.of(config.getInvert() ? values.sample().inverted() : values.sample(), now);
    }

    private void checkAlive(Layout.Values values, Instant now) {
        if (!values.equals(last)) {
            last = values;
            changedAt = now;
        }
        if (values.volts().stream().map(Math::abs).anyMatch(volts -> volts > 1e6 || (volts > 0 && volts < 1e-6))) {
            throw new IllegalArgumentException(
                    "%s is no voltage; check the address, type and lowWordFirst".formatted(values.volts()));
        }
        if (values.volts().stream().anyMatch(volts -> volts >= LEAST_MAINS_VOLTS)) {
            if (Duration.between(changedAt, now).compareTo(FROZEN_AFTER) >= 0) {
                throw new IllegalArgumentException("not even its voltage has changed since " + changedAt);
            }
        } else if (values.blank()) {
            throw new IllegalArgumentException("its registers are blank, and it shows no voltage");
        }
    }

    @Override
    public void close() {
        link.close();
    }
}
