package dev.highwater.cli.replay;

import dev.highwater.avro.SiteConfig;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.ClusterException;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.simulator.backtest.Remarks;
import dev.highwater.streams.service.ControllerService;
import dev.highwater.streams.service.ControllerSettings;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/** A controller in replay mode on a cluster that nothing else controls, and the links that lead to it. */
public final class ReplayCluster implements AutoCloseable {
    private static final Duration START_WITHIN = Duration.ofMinutes(3);

    private final Cluster cluster;
    private final ControllerService controller;
    private final Publisher publisher;
    private final BooleanSupplier stopping;
    /** Each site's records are numbered on from link to link, so that a new link cannot overtake the last one's end. */
    private final Map<String, AtomicLong> sequences = new ConcurrentHashMap<>();

    /** Returns once the controller runs. When {@code stopping} turns true, every wait ends in a {@link CancellationException}. */
    public ReplayCluster(Cluster cluster, Path stateDir, MeterRegistry meters, BooleanSupplier stopping) {
        this.cluster = cluster;
        this.stopping = stopping;
        controller = ControllerService.start(
                cluster, new ControllerSettings(stateDir).forReplay().standbyReplicas(0), meters);
        publisher = new Publisher(cluster);
        if (!controller.awaitReady(START_WITHIN, stopping)) {
            String problem = controller.readinessProblem().orElse("");
            close();
            throw stopping.getAsBoolean()
                    ? new CancellationException()
                    : new ClusterException("the controller did not start: " + problem);
        }
    }

    public ControllerService controller() {
        return controller;
    }

    /** A link to a controller that has never seen the site. One link at a time for each site id. */
    public KafkaLink open(SiteConfig config, Remarks remarks) {
        String siteId = config.getSiteId();
        StampedSender sender = new StampedSender(
                cluster, publisher, siteId, sequences.computeIfAbsent(siteId, id -> new AtomicLong()));
        return new KafkaLink(config, sender, new ReplyReader(cluster, siteId, stopping), remarks);
    }

    @Override
    public void close() {
        publisher.close();
        controller.close();
    }
}
