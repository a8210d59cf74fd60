package dev.highwater.connectors.mqtt;

import static java.util.Objects.requireNonNullElse;

import dev.highwater.avro.MeterReading;
import dev.highwater.avro.MqttMeterConfig;
import dev.highwater.avro.MqttValueConfig;
import dev.highwater.avro.SiteConfig;
import dev.highwater.connectors.meter.MeteredSite;
import dev.highwater.connectors.meter.Readings;
import dev.highwater.connectors.meter.Sample;
import dev.highwater.connectors.meter.Throttle;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns one site's MQTT messages into meter readings. The values may come in different messages, so the latest of each
 * is kept for a while. There is no reading without all of the power and the currents: a part would be too little.
 */
public final class SiteMeter {
    /** An older power might turn a current that is now load into export. */
    private static final Duration LINE_POWER_LASTS = Duration.ofSeconds(10);

    /** A device that has a topic for each value takes a moment to go through them. */
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    /** All of a site's configuration that bears on its meter; while it stays the same, so does the register's state. */
    public record Source(MeteredSite site, MqttMeterConfig mqtt) {
        public static Optional<Source> of(SiteConfig site) {
            return Optional.ofNullable(site.getMeter())
                    .filter(meter -> meter.getMqtt() != null)
                    .map(meter -> new Source(MeteredSite.of(site), meter.getMqtt()));
        }
    }

    private final Source source;
    private final Readings readings;
    private final Throttle complaints = new Throttle();
    private final List<LatestValue> added;
    private final List<LatestValue> subtracted;
    private final List<LatestValue> lineAmps;
    private final List<LatestValue> linePower;
    private final List<LatestValue> solar;
    private final List<LatestValue> needed;
    private final List<LatestValue> all;
    private @Nullable Instant incompleteSince;

    public SiteMeter(Source source) {
        this.source = source;
        MqttMeterConfig mqtt = source.mqtt();
        readings = new Readings(source.site(), mqtt.getUnit());
        Duration lasts = source.site().staleAfter().dividedBy(2);
        List<MqttValueConfig> terms = mqtt.getSummed().isEmpty()
                ? List.of(new MqttValueConfig(null, mqtt.getField(), 1.0))
                : mqtt.getSummed();
        added = watch(mqtt, terms, lasts);
        subtracted = watch(mqtt, mqtt.getSubtract(), lasts);
        lineAmps = watch(mqtt, mqtt.getLineAmps(), lasts);
        linePower = watch(mqtt, mqtt.getLinePower(), LINE_POWER_LASTS);
        solar = watch(mqtt, mqtt.getSolar(), source.site().staleAfter());
        needed = Stream.of(added, subtracted, lineAmps).flatMap(List::stream).toList();
        all = Stream.of(needed, linePower, solar).flatMap(List::stream).toList();
    }

    Source source() {
        return source;
    }

    Set<String> topics() {
        return all.stream().map(LatestValue::topic).collect(Collectors.toSet());
    }

    /**
     * Empty while values are still to come, or a register has not moved enough to tell.
     *
     * @throws IllegalArgumentException saying why the message brings no reading
     */
    public synchronized Optional<MeterReading> read(String topic, byte[] bytes, Instant now) {
        MeterPayload payload = new MeterPayload(bytes);
        all.stream().filter(value -> value.topic().equals(topic)).forEach(value -> value.update(payload, now));
        List<LatestValue> here =
                needed.stream().filter(value -> value.topic().equals(topic)).toList();
        if (here.isEmpty()) {
            return Optional.empty();
        }
        boolean isNews = here.stream().anyMatch(value -> !payload.omits(value.field()));
        for (LatestValue value : here) {
            if (!isNews || !value.isKnown(now)) {
                throw new IllegalArgumentException(payload.lack(value.field()));
            }
        }
        if (!isComplete(now)) {
            return Optional.empty();
        }
        return readings.of(
                new Sample(
                        numbers(added, now),
                        numbers(subtracted, now),
                        numbers(lineAmps, now),
                        numbers(linePower, now),
                        numbers(solar, now)),
                now);
    }

    boolean mayComplain(Instant now) {
        return complaints.allows(now);
    }

    private boolean isComplete(Instant now) {
        Optional<LatestValue> missing =
                needed.stream().filter(value -> !value.isKnown(now)).findFirst();
        if (missing.isEmpty()) {
            incompleteSince = null;
            return true;
        }
        incompleteSince = requireNonNullElse(incompleteSince, now);
        if (Duration.between(incompleteSince, now).compareTo(PATIENCE) >= 0) {
            throw new IllegalArgumentException("no recent value has come on topic '%s'"
                    .formatted(missing.get().topic()));
        }
        return false;
    }

    /** All of them or none. */
    private static List<Double> numbers(List<LatestValue> values, Instant now) {
        return values.stream().allMatch(value -> value.isKnown(now))
                ? values.stream().flatMap(value -> value.numbers().stream()).toList()
                : List.of();
    }

    private static List<LatestValue> watch(MqttMeterConfig mqtt, List<MqttValueConfig> values, Duration lasts) {
        return values.stream()
                .map(value -> new LatestValue(
                        requireNonNullElse(value.getTopic(), mqtt.getTopic()),
                        value.getField(),
                        value.getScale(),
                        lasts))
                .toList();
    }
}
