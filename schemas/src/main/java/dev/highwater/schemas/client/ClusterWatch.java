package dev.highwater.schemas.client;

import dev.highwater.schemas.registry.RegistryUnavailableException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;

/** Asks Kafka and the registry every few seconds whether they are there, so that a health check need not wait. */
public final class ClusterWatch implements AutoCloseable {
    private static final int PERIOD_SECONDS = 3;
    private static final int TIMEOUT_MS = 5_000;

    private final Cluster cluster;
    private final Admin admin;
    private final ScheduledExecutorService timer = Executors.newScheduledThreadPool(2, task -> {
        Thread thread = new Thread(task, "cluster-watch");
        thread.setDaemon(true);
        return thread;
    });
    private volatile Optional<String> kafkaTrouble = Optional.of("not asked yet");
    private volatile Optional<String> registryTrouble = Optional.of("not asked yet");

    @SuppressWarnings("FutureReturnValueIgnored") // both end with the timer
    public ClusterWatch(Cluster cluster) {
        this.cluster = cluster;
        admin = cluster.admin();
        timer.scheduleWithFixedDelay(this::askKafka, 0, PERIOD_SECONDS, TimeUnit.SECONDS);
        timer.scheduleWithFixedDelay(this::askRegistry, 0, PERIOD_SECONDS, TimeUnit.SECONDS);
    }

    /** Empty while Kafka answers. */
    public Optional<String> kafkaTrouble() {
        return kafkaTrouble;
    }

    /** Empty while the registry answers. */
    public Optional<String> registryTrouble() {
        return registryTrouble;
    }

    private void askKafka() {
        try {
            admin.describeCluster(new DescribeClusterOptions().timeoutMs(TIMEOUT_MS))
                    .clusterId()
                    .get();
            kafkaTrouble = Optional.empty();
        } catch (ExecutionException e) {
            kafkaTrouble = Optional.ofNullable(cluster.failure("reach Kafka", e).getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void askRegistry() {
        try {
            cluster.registry().ping();
            registryTrouble = Optional.empty();
        } catch (RegistryUnavailableException e) {
            registryTrouble = Optional.ofNullable(e.getMessage());
        }
    }

    @Override
    public void close() {
        timer.shutdownNow();
        admin.close(Duration.ZERO);
    }
}
