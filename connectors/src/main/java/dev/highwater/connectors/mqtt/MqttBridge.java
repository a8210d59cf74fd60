package dev.highwater.connectors.mqtt;

import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import dev.highwater.avro.KeepAliveConfig;
import dev.highwater.connectors.bridge.ForeignText;
import dev.highwater.connectors.bridge.Routine;
import dev.highwater.connectors.bridge.SiteDirectory;
import dev.highwater.connectors.meter.Forwarder;
import dev.highwater.connectors.meter.Throttle;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Publisher;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries the meters that site files name from an MQTT broker to the building-meter topic. */
public final class MqttBridge implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MqttBridge.class);
    private static final Duration UPKEEP_PAUSE = Duration.ofMillis(500);

    private final InstantSource clock;
    private final MeterRegistry registry;
    private final Forwarder forwarder;
    private final SiteDirectory sites;
    private final BrokerLink link;
    private final Routine upkeep;
    private Map<SiteMeter.Source, SiteMeter> meters = Map.of();
    private Map<KeepAliveConfig, Throttle> keepAlives = Map.of();
    private volatile Map<String, List<SiteMeter>> metersByTopic = Map.of();

    /** Returns at once; neither the broker nor Kafka need be there yet. */
    public MqttBridge(
            MqttSettings settings, Cluster cluster, Publisher publisher, MeterRegistry registry, InstantSource clock) {
        this.clock = clock;
        this.registry = registry;
        forwarder = new Forwarder("MQTT", publisher, registry);
        sites = new SiteDirectory(cluster);
        link = new BrokerLink(settings, this::receive);
        Gauge.builder("highwater.mqtt.connected", () -> link.isConnected() ? 1 : 0)
                .description("1 while the MQTT broker is connected")
                .register(registry);
        upkeep = Routine.start("mqtt-upkeep", UPKEEP_PAUSE, this::followSites);
    }

    private void followSites() throws InterruptedException {
        Map<SiteMeter.Source, SiteMeter> present = new LinkedHashMap<>();
        Map<String, List<SiteMeter>> byTopic = new HashMap<>();
        sites.all().stream().flatMap(site -> SiteMeter.Source.of(site).stream()).forEach(source -> {
            SiteMeter meter = Objects.requireNonNullElseGet(meters.get(source), () -> new SiteMeter(source));
            present.put(source, meter);
            meter.topics()
                    .forEach(topic -> byTopic.computeIfAbsent(topic, unused -> new ArrayList<>())
                            .add(meter));
        });
        meters = present;
        metersByTopic = byTopic;
        link.maintain(byTopic.keySet());
        keepAlive();
    }

    /** Comes after the subscriptions, because a device answers with its values. Sites that share one send it once. */
    private void keepAlive() {
        Map<KeepAliveConfig, Throttle> wanted = new HashMap<>();
        for (SiteMeter meter : link.isConnected() ? meters.values() : List.<SiteMeter>of()) {
            KeepAliveConfig message = meter.source().mqtt().getKeepAlive();
            if (message == null) {
                continue;
            }
            Throttle pace = wanted.computeIfAbsent(
                    message,
                    key -> keepAlives.getOrDefault(key, new Throttle(Duration.ofSeconds(key.getEverySeconds()))));
            try {
                if (pace.allows(clock.instant())) {
                    link.publish(message.getTopic(), message.getPayload());
                }
            } catch (IllegalArgumentException e) {
                complain(meter, clock.instant(), "its keep-alive cannot be sent: " + ForeignText.cause(e));
            }
        }
        keepAlives = wanted;
    }

    private void receive(Mqtt3Publish message) {
        Instant now = clock.instant();
        String topic = message.getTopic().toString();
        for (SiteMeter meter : metersByTopic.getOrDefault(topic, List.of())) {
            // A broker sets this flag only on a stored message, which may be a dead meter's last.
            count(message.isRetain() ? "retained" : read(meter, topic, message.getPayloadAsBytes(), now));
        }
    }

    private String read(SiteMeter meter, String topic, byte[] payload, Instant now) {
        try {
            meter.read(topic, payload, now).ifPresent(forwarder::offer);
            return "used";
        } catch (IllegalArgumentException e) {
            complain(meter, now, ForeignText.cause(e));
            return "unusable";
        }
    }

    private static void complain(SiteMeter meter, Instant now, String why) {
        if (meter.mayComplain(now)) {
            LOG.warn(
                    "No reading from the MQTT meter of site {}: {}",
                    meter.source().site().siteId(),
                    why);
        }
    }

    private void count(String result) {
        registry.counter("highwater.mqtt.messages", "result", result).increment();
    }

    @Override
    public void close() {
        upkeep.close();
        forwarder.close();
        link.close();
        sites.close();
    }
}
