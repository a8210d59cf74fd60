package dev.highwater.cli.run;

import dev.highwater.cli.StopSignal;
import dev.highwater.embedded.EmbeddedCluster;
import dev.highwater.embedded.Ports;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.TopicSetup;
import dev.highwater.schemas.registry.RegistryUnavailableException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives a node a cluster that has its topics: the user's, or else an embedded one. */
final class ClusterStartup {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterStartup.class);
    private static final Duration REGISTRY_PATIENCE = Duration.ofSeconds(30);

    private final NodeOptions options;
    private final Optional<Cluster> external;
    private final int partitions;

    /** Checks the options, and starts nothing. */
    ClusterStartup(NodeOptions options) {
        this.options = options;
        external = options.cluster.external();
        partitions = options.partitions.count(external.isEmpty());
        if (external.isEmpty()) {
            options.claimPort("--kafka-port", Ports.LOOPBACK, options.cluster.kafkaPort());
            options.claimPort("--registry-port", Ports.LOOPBACK, options.cluster.registryPort());
        }
    }

    /** Returns early, with the topics perhaps not made, when a stop is requested. */
    Cluster start(Node node, StopSignal stop) {
        Cluster cluster = external.orElseGet(() -> embed(node));
        if (stop.isRequested()) {
            return cluster;
        }
        CompletableFuture<List<String>> warnings =
                CompletableFuture.supplyAsync(() -> setUpOnceRegistryAnswers(cluster, stop));
        stop.awaitOr(warnings);
        try {
            if (!stop.isRequested()) {
                warnings.join().forEach(warning -> LOG.warn("{}", warning));
            }
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
        return cluster;
    }

    private Cluster embed(Node node) {
        LOG.info("Starting the embedded Kafka broker, with its data in {}", node.dataDir());
        EmbeddedCluster embedded =
                EmbeddedCluster.start(node.dataDir(), options.cluster.kafkaPort(), options.cluster.registryPort());
        node.onStop(embedded);
        Cluster cluster = embedded.cluster();
        LOG.info("Kafka is at {} and the Schema Registry at {}", cluster.bootstrapServers(), cluster.registryUrl());
        return options.cluster.applyTo(cluster);
    }

    /** Kafka's own client waits as long for a broker that is still starting. */
    private List<String> setUpOnceRegistryAnswers(Cluster cluster, StopSignal stop) {
        long deadline = System.nanoTime() + REGISTRY_PATIENCE.toNanos();
        for (boolean first = true; ; first = false) {
            try {
                return options.createTopics ? TopicSetup.ensure(cluster, partitions) : TopicSetup.check(cluster);
            } catch (RegistryUnavailableException e) {
                if (stop.isRequested() || System.nanoTime() - deadline > 0) {
                    throw e;
                }
                if (first) {
                    LOG.warn("Waiting up to {} s, because {}", REGISTRY_PATIENCE.toSeconds(), e.getMessage());
                }
                LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
            }
        }
    }
}
