package dev.highwater.streams.metrics;

import io.javalin.config.JavalinConfig;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.charset.StandardCharsets;
import java.util.stream.DoubleStream;

/** What every process measures, and {@code /metrics}. Make it before any timer, which gets its buckets from here. */
public final class ProcessMeters implements AutoCloseable {
    private static final double[] BUCKET_NANOS = DoubleStream.of(
                    5, 10, 25, 50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000, 30_000, 60_000, 120_000, 300_000)
            .map(millis -> millis * 1e6)
            .toArray();

    private final PrometheusMeterRegistry meters;
    private final JvmGcMetrics garbageCollection = new JvmGcMetrics();

    public ProcessMeters(PrometheusMeterRegistry meters) {
        this.meters = meters;
        meters.config().meterFilter(new Buckets());
        garbageCollection.bindTo(meters);
        new JvmMemoryMetrics().bindTo(meters);
        new JvmThreadMetrics().bindTo(meters);
        new ProcessorMetrics().bindTo(meters);
        new FileDescriptorMetrics().bindTo(meters);
        new UptimeMetrics().bindTo(meters);
    }

    public void addRoute(JavalinConfig config) {
        config.routes.get(
                "/metrics",
                context -> context.contentType("text/plain; version=0.0.4; charset=utf-8")
                        .result(meters.scrape().getBytes(StandardCharsets.UTF_8)));
    }

    @Override
    public void close() {
        garbageCollection.close();
    }

    /** Buckets add up across replicas, which percentiles do not. */
    private static final class Buckets implements MeterFilter {
        @Override
        public DistributionStatisticConfig configure(Meter.Id id, DistributionStatisticConfig config) {
            boolean ours = id.getType() == Meter.Type.TIMER && id.getName().startsWith("highwater.");
            return ours && !config.isPublishingHistogram()
                    ? DistributionStatisticConfig.builder()
                            .serviceLevelObjectives(BUCKET_NANOS)
                            .build()
                            .merge(config)
                    : config;
        }
    }
}
