package dev.highwater.connectors.meter;

import dev.highwater.avro.MeterReading;
import dev.highwater.connectors.bridge.Deliveries;
import dev.highwater.connectors.bridge.Routine;
import dev.highwater.schemas.client.ClusterException;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.topic.Topics;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries readings to the building-meter topic, and never makes a meter wait for Kafka. */
public final class Forwarder implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Forwarder.class);
    private static final Duration PAUSE = Duration.ofMillis(100);
    private static final Duration KAFKA_TIMEOUT = Duration.ofSeconds(30);

    /** Each site's newest reading. While Kafka is slow a newer one replaces it, so no backlog passes for the present. */
    private final Map<String, MeterReading> unsent = new ConcurrentHashMap<>();

    private final String protocol;
    private final Deliveries deliveries;
    private final Counter published;
    private final Counter failed;
    private final Routine routine;

    public Forwarder(String protocol, Publisher publisher, MeterRegistry registry) {
        this.protocol = protocol;
        String name = protocol.toLowerCase(Locale.ROOT);
        deliveries = new Deliveries(publisher, KAFKA_TIMEOUT);
        published = registry.counter("highwater." + name + ".readings", "result", "published");
        failed = registry.counter("highwater." + name + ".readings", "result", "failed");
        routine = Routine.start(name + "-forwarding", PAUSE, this::forward);
    }

    public void offer(MeterReading reading) {
        unsent.put(reading.getSiteId(), reading);
    }

    private void forward() {
        List<MeterReading> readings = List.copyOf(unsent.keySet()).stream()
                .map(unsent::remove)
                .filter(Objects::nonNull)
                .toList();
        try {
            deliveries.send(Topics.BUILDING_METER, readings);
            published.increment(readings.size());
        } catch (ClusterException e) {
            failed.increment(readings.size());
            LOG.warn("{} {} meter reading(s) may be lost: {}", readings.size(), protocol, e.getMessage());
        }
    }

    @Override
    public void close() {
        routine.close();
    }
}
