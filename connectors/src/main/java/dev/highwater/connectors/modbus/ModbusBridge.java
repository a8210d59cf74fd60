package dev.highwater.connectors.modbus;

import dev.highwater.connectors.bridge.ForeignText;
import dev.highwater.connectors.bridge.Routine;
import dev.highwater.connectors.bridge.SiteDirectory;
import dev.highwater.connectors.meter.Forwarder;
import dev.highwater.connectors.meter.Throttle;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Publisher;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Polls the Modbus meters that site files name. Each has a thread and a connection, so none waits for another. */
public final class ModbusBridge implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ModbusBridge.class);
    private static final Duration UPKEEP_PAUSE = Duration.ofMillis(500);

    private final AllowedHosts allowed;
    private final MeterRegistry registry;
    private final InstantSource clock;
    private final Forwarder forwarder;
    private final SiteDirectory sites;
    private final Map<PolledMeter.Source, Poller> pollers = new ConcurrentHashMap<>();
    private final Routine upkeep;

    /** Returns at once; neither the meters nor Kafka need be there yet. */
    public ModbusBridge(
            AllowedHosts allowed, Cluster cluster, Publisher publisher, MeterRegistry registry, InstantSource clock) {
        this.allowed = allowed;
        this.registry = registry;
        this.clock = clock;
        forwarder = new Forwarder("Modbus", publisher, registry);
        sites = new SiteDirectory(cluster);
        Gauge.builder(
                        "highwater.modbus.meters.failing",
                        () -> pollers.values().stream()
                                .filter(poller -> poller.failing)
                                .count())
                .description("Modbus meters whose last poll brought nothing of use")
                .register(registry);
        upkeep = Routine.start("modbus-upkeep", UPKEEP_PAUSE, this::followSites);
    }

    private void followSites() {
        Set<PolledMeter.Source> wanted = sites.all().stream()
                .flatMap(site -> PolledMeter.Source.of(site).stream())
                .collect(Collectors.toSet());
        // The old connection goes first, because many meters take only one.
        pollers.forEach((source, poller) -> {
            if (!wanted.contains(source)) {
                pollers.remove(source);
                poller.close();
            }
        });
        wanted.forEach(source -> pollers.computeIfAbsent(source, Poller::new));
    }

    @Override
    public void close() {
        upkeep.close();
        pollers.values().forEach(Poller::close);
        forwarder.close();
        sites.close();
    }

    private final class Poller {
        private final String name;
        private final PolledMeter meter;
        private final Throttle complaints = new Throttle();
        private final Routine routine;
        private boolean owesGoodNews = true;
        private volatile boolean failing;

        Poller(PolledMeter.Source source) {
            name = ForeignText.line("the Modbus meter of site %s (%s, port %d)"
                    .formatted(
                            source.site().siteId(),
                            source.modbus().getHost(),
                            source.modbus().getPort()));
            meter = new PolledMeter(source, allowed, clock);
            Duration pause = Duration.ofSeconds(Math.max(1, source.modbus().getPollSeconds()));
            routine = Routine.start("modbus-" + source.site().siteId(), pause, this::poll);
        }

        private void poll() throws InterruptedException {
            try {
                meter.read().ifPresent(forwarder::offer);
                if (owesGoodNews) {
                    LOG.info("Reading {}", name);
                }
                owesGoodNews = false;
                failing = false;
                count("used");
            } catch (IOException e) {
                fail("unanswered", e);
            } catch (IllegalArgumentException e) {
                fail("unusable", e);
            }
        }

        private void fail(String result, Exception why) {
            if (complaints.allows(clock.instant())) {
                LOG.warn("No reading from {}: {}", name, ForeignText.line(String.valueOf(why.getMessage())));
                owesGoodNews = true;
            }
            failing = true;
            count(result);
        }

        private void count(String result) {
            registry.counter("highwater.modbus.polls", "result", result).increment();
        }

        void close() {
            routine.close();
            meter.close();
        }
    }
}
