package dev.highwater.connectors.openadr;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Instant;

/** The client's metrics. Every label has a few fixed values. */
final class VenMeters {
    private final MeterRegistry registry;
    private volatile long lastSuccessSeconds;
    private volatile int events;
    private volatile int doubtfulEvents;

    VenMeters(MeterRegistry registry) {
        this.registry = registry;
        Gauge.builder("highwater.openadr.last.success", () -> lastSuccessSeconds)
                .description("When a poll last succeeded, in seconds since 1970")
                .baseUnit("seconds")
                .register(registry);
        Gauge.builder("highwater.openadr.events", () -> events)
                .description("Events in the last complete poll")
                .register(registry);
        Gauge.builder("highwater.openadr.events.unusable", () -> doubtfulEvents)
                .description("Events that could not be used, in whole or in part")
                .register(registry);
    }

    void pollSucceeded(Instant now, int eventCount, int doubtfulCount) {
        lastSuccessSeconds = now.getEpochSecond();
        events = eventCount;
        doubtfulEvents = doubtfulCount;
        registry.counter("highwater.openadr.polls", "result", "ok").increment();
    }

    void pollFailed() {
        registry.counter("highwater.openadr.polls", "result", "failed").increment();
    }

    void published(String kind, int count) {
        registry.counter("highwater.openadr.published", "kind", kind).increment(count);
    }

    void report(String result) {
        registry.counter("highwater.openadr.reports", "result", result).increment();
    }
}
