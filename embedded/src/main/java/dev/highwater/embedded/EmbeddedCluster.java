package dev.highwater.embedded;

import dev.highwater.embedded.registry.EmbeddedRegistry;
import dev.highwater.schemas.client.Cluster;
import java.nio.file.Path;

/** One broker and a registry, which keep their data under one directory. */
public final class EmbeddedCluster implements AutoCloseable {
    private final EmbeddedBroker broker;
    private final EmbeddedRegistry registry;
    private final Cluster cluster;

    private EmbeddedCluster(EmbeddedBroker broker, EmbeddedRegistry registry) {
        this.broker = broker;
        this.registry = registry;
        cluster = Cluster.of(broker.address(), registry.url());
    }

    /** Port 0 picks a free one. No topics are made. */
    public static EmbeddedCluster start(Path directory, int kafkaPort, int registryPort) {
        EmbeddedRegistry registry = EmbeddedRegistry.start(directory.resolve("registry"), registryPort);
        try {
            return new EmbeddedCluster(
                    EmbeddedBroker.start(BrokerSpec.single(directory.resolve("kafka"), kafkaPort)), registry);
        } catch (RuntimeException e) {
            registry.close();
            throw e;
        }
    }

    public Cluster cluster() {
        return cluster;
    }

    @Override
    public void close() {
        try (registry) {
            broker.close();
        }
    }
}
