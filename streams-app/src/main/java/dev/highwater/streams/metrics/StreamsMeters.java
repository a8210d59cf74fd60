package dev.highwater.streams.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.streams.KafkaStreams;

/**
 * The few of Kafka Streams' meters that an operator acts on, each over all threads and tasks. Micrometer's own binder
 * gives hundreds of series, labelled with an id that changes at every start.
 */
public final class StreamsMeters implements AutoCloseable {
    private static final String PREFIX = "highwater.streams.";
    private static final String CLIENT = "stream-metrics";
    private static final String THREAD = "stream-thread-metrics";
    private static final String FETCHER = "consumer-fetch-manager-metrics";
    private static final String UPDATER = "stream-state-updater-metrics";

    private final KafkaStreams streams;
    private final MeterRegistry registry;
    private final List<Meter> meters = new ArrayList<>();

    private StreamsMeters(KafkaStreams streams, MeterRegistry registry) {
        this.streams = streams;
        this.registry = registry;
    }

    /** Reports until closed. A figure that Kafka Streams does not have at the moment is NaN. */
    public static StreamsMeters bind(KafkaStreams streams, MeterRegistry registry) {
        StreamsMeters bound = new StreamsMeters(streams, registry);
        bound.register();
        return bound;
    }

    private void register() {
        for (KafkaStreams.State state : KafkaStreams.State.values()) {
            gauge(
                    "state",
                    "1 for the present state",
                    () -> streams.state() == state ? 1 : 0,
                    "state",
                    FleetMeters.label(state));
        }
        gauge("threads.alive", "Stream threads at work", () -> sum(CLIENT, "alive-stream-threads"));
        counter("threads.failed", "Stream threads that have died", CLIENT, "failed-stream-threads");
        counter("records.processed", "Records processed", THREAD, "process-total");
        counter("commits", "Transactions committed", THREAD, "commit-total");
        counter("rebalances", "Rebalances", "consumer-coordinator-metrics", "rebalance-total");
        gauge("lag.max.records", "The most input that waits in one partition", () -> most(FETCHER, "records-lag"));
        gauge("tasks.restoring", "Tasks whose state is being restored", () -> sum(UPDATER, "active-restoring-tasks"));
        gauge("tasks.standby", "Standby tasks kept up to date", () -> sum(UPDATER, "standby-updating-tasks"));
        gauge("commit.max.seconds", "The slowest recent commit", () -> most(THREAD, "commit-latency-max") / 1000);
        gauge(
                "punctuate.max.seconds",
                "The longest recent timer run",
                () -> most(THREAD, "punctuate-latency-max") / 1000);
    }

    private void gauge(String name, String description, Supplier<Number> figure, String... tags) {
        meters.add(Gauge.builder(PREFIX + name, figure)
                .description(description)
                .tags(tags)
                .register(registry));
    }

    private void counter(String name, String description, String group, String source) {
        meters.add(FunctionCounter.builder(
                        PREFIX + name, streams, unused -> values(group, source).sum())
                .description(description)
                .register(registry));
    }

    private double sum(String group, String name) {
        return values(group, name).reduce(Double::sum).orElse(Double.NaN);
    }

    private double most(String group, String name) {
        return values(group, name).max().orElse(Double.NaN);
    }

    private DoubleStream values(String group, String name) {
        return streams.metrics().values().stream()
                .filter(metric -> is(metric.metricName(), group, name))
                .mapToDouble(metric -> metric.metricValue() instanceof Number value ? value.doubleValue() : Double.NaN)
                .filter(Double::isFinite);
    }

    /** The restore consumer's lag is a standby's, not input that waits. */
    private static boolean is(MetricName metric, String group, String name) {
        return metric.name().equals(name)
                && metric.group().equals(group)
                && !metric.tags().getOrDefault("client-id", "").endsWith("restore-consumer");
    }

    @Override
    public void close() {
        meters.forEach(registry::remove);
    }
}
