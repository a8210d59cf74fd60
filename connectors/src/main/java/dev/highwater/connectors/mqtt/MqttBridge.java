package dev.highwater.connectors.mqtt;

import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import dev.highwater.avro.MeterReading;
import dev.highwater.connectors.bridge.Deliveries;
import dev.highwater.connectors.bridge.ForeignText;
import dev.highwater.connectors.bridge.Routine;
import dev.highwater.connectors.bridge.SiteDirectory;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.ClusterException;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.topic.Topics;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries the meters that site files name from an MQTT broker to the building-meter topic. */
public final class MqttBridge implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MqttBridge.class);
    private static final Duration UPKEEP_PAUSE = Duration.ofMillis(500);
    private static final Duration FORWARDING_PAUSE = Duration.ofMillis(100);
    private static final Duration KAFKA_TIMEOUT = Duration.ofSeconds(30);

    private final InstantSource clock;
    private final MeterRegistry registry;
    private final Deliveries deliveries;
    private final SiteDirectory sites;
    private final BrokerLink link;

    /** Each site's newest reading. While Kafka is slow a newer one replaces it, so no backlog passes for the present. */
    private final Map<String, MeterReading> unsent = new ConcurrentHashMap<>();

    private final List<Routine> routines;
    private volatile Map<String, List<SiteMeter>> metersByTopic = Map.of();

    /** Returns at once; neither the broker nor Kafka need be there yet. */
    public MqttBridge(
            MqttSettings settings, Cluster cluster, Publisher publisher, MeterRegistry registry, InstantSource clock) {
        this.clock = clock;
        this.registry = registry;
        deliveries = new Deliveries(publisher, KAFKA_TIMEOUT);
        sites = new SiteDirectory(cluster);
        link = new BrokerLink(settings, this::receive);
        Gauge.builder("highwater.mqtt.connected", () -> link.isConnected() ? 1 : 0)
                .description("1 while the MQTT broker is connected")
                .register(registry);
        routines = List.of(
                Routine.start("mqtt-upkeep", UPKEEP_PAUSE, this::followSites),
                Routine.start("mqtt-forwarding", FORWARDING_PAUSE, this::forward));
    }

    private void followSites() throws InterruptedException {
        Map<SiteMeter.Source, SiteMeter> present = metersByTopic.values().stream()
                .flatMap(List::stream)
                .collect(Collectors.toMap(SiteMeter::source, meter -> meter));
        metersByTopic = sites.all().stream()
                .flatMap(site -> SiteMeter.Source.of(site).stream())
                .map(source -> present.computeIfAbsent(source, SiteMeter::new))
                .collect(Collectors.groupingBy(meter -> meter.source().topic()));
        link.maintain(metersByTopic.keySet());
    }

    private void receive(Mqtt3Publish message) {
        Instant now = clock.instant();
        for (SiteMeter meter : metersByTopic.getOrDefault(message.getTopic().toString(), List.of())) {
            // A broker sets this flag only on a stored message, which may be a dead meter's last.
            count(message.isRetain() ? "retained" : read(meter, message.getPayloadAsBytes(), now));
        }
    }

    private String read(SiteMeter meter, byte[] payload, Instant now) {
        try {
            Optional<MeterReading> reading = meter.read(payload, now);
            reading.ifPresent(value -> unsent.put(value.getSiteId(), value));
            return "used";
        } catch (IllegalArgumentException e) {
            if (meter.mayComplain(now)) {
                LOG.warn(
                        "No reading from the MQTT meter of site {}: {}",
                        meter.source().siteId(),
                        ForeignText.cause(e));
            }
            return "unusable";
        }
    }

    private void forward() {
        List<MeterReading> readings = List.copyOf(unsent.keySet()).stream()
                .map(unsent::remove)
                .filter(Objects::nonNull)
                .toList();
        try {
            deliveries.send(Topics.BUILDING_METER, readings);
            registry.counter("highwater.mqtt.readings", "result", "published").increment(readings.size());
        } catch (ClusterException e) {
            registry.counter("highwater.mqtt.readings", "result", "failed").increment(readings.size());
            LOG.warn("{} MQTT meter reading(s) may be lost: {}", readings.size(), e.getMessage());
        }
    }

    private void count(String result) {
        registry.counter("highwater.mqtt.messages", "result", result).increment();
    }

    @Override
    public void close() {
        routines.forEach(Routine::close);
        link.close();
        sites.close();
    }
}
