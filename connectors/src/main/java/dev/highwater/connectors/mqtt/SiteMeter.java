package dev.highwater.connectors.mqtt;

import dev.highwater.avro.MeterReading;
import dev.highwater.avro.SiteConfig;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Turns one site's MQTT messages into meter readings. */
final class SiteMeter {
    /** Past this multiple of the site's limit, a value is a wrong unit or a register's glitch, and no load. */
    private static final double MOST_TIMES_LIMIT = 10;

    private static final Duration COMPLAINT_PAUSE = Duration.ofMinutes(10);

    /** All of a site's configuration that bears on its meter; while it stays the same, so does the register's state. */
    record Source(
            String siteId, String topic, @Nullable String field, String unit, int staleAfterSeconds, double limitKw) {
        static Optional<Source> of(SiteConfig site) {
            return Optional.ofNullable(site.getMeter())
                    .filter(meter -> meter.getMqtt() != null)
                    .map(meter -> new Source(
                            site.getSiteId(),
                            meter.getMqtt().getTopic(),
                            meter.getMqtt().getField(),
                            meter.getMqtt().getUnit(),
                            meter.getStaleAfterSeconds(),
                            site.getLimitKw()));
        }
    }

    private final Source source;
    private final EnergyRegister register;
    private Instant nextComplaint = Instant.MIN;

    SiteMeter(Source source) {
        this.source = source;
        register = new EnergyRegister(Duration.ofSeconds(source.staleAfterSeconds()));
    }

    Source source() {
        return source;
    }

    /**
     * Empty while a register has not moved enough to tell.
     *
     * @throws IllegalArgumentException saying why the message is of no use
     */
    synchronized Optional<MeterReading> read(byte[] payload, Instant receivedAt) {
        double value = MeterPayload.number(payload, source.field());
        OptionalDouble kw = switch (source.unit()) {
            case "kW" -> OptionalDouble.of(value);
            case "W" -> OptionalDouble.of(value / 1000);
            case "kWh" -> register.add(receivedAt, value);
            case "Wh" -> register.add(receivedAt, value / 1000);
            default ->
                throw new IllegalArgumentException(
                        "the unit is '%s'; it must be W, kW, Wh or kWh".formatted(source.unit()));
        };
        if (kw.isEmpty()) {
            return Optional.empty();
        }
        if (Math.abs(kw.getAsDouble()) > MOST_TIMES_LIMIT * source.limitKw()) {
            throw new IllegalArgumentException("%.0f kW is over ten times the site's limit; is the unit really %s?"
                    .formatted(kw.getAsDouble(), source.unit()));
        }
        return Optional.of(MeterReading.newBuilder()
                .setSiteId(source.siteId())
                .setTime(receivedAt)
                .setPowerKw(kw.getAsDouble())
                .build());
    }

    /** True at most once in a while, so that a meter sending rubbish every second does not fill the log. */
    synchronized boolean mayComplain(Instant now) {
        if (now.isBefore(nextComplaint)) {
            return false;
        }
        nextComplaint = now.plus(COMPLAINT_PAUSE);
        return true;
    }
}
