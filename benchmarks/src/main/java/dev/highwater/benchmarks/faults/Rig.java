package dev.highwater.benchmarks.faults;

import dev.highwater.cli.Highwater;
import dev.highwater.embedded.BrokerSpec;
import dev.highwater.embedded.EmbeddedBroker;
import dev.highwater.embedded.Ports;
import dev.highwater.embedded.registry.EmbeddedRegistry;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.TopicSetup;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/** Three brokers, a gateway and up to three controllers, each a process on loopback. The registry is in this one. */
final class Rig implements AutoCloseable {
    private static final int BROKERS = 3;
    private static final int PARTITIONS = 3;

    /** A process of the product. */
    record Replica(Server server, Path data, int httpPort) {
        void awaitReady() throws InterruptedException {
            Patience.until(data.getFileName() + " is ready", this::isReady);
        }

        private boolean isReady() {
            try {
                URI probe = URI.create("http://%s:%s/health/ready".formatted(Ports.LOOPBACK, httpPort));
                HttpURLConnection connection = (HttpURLConnection) probe.toURL().openConnection();
                connection.setReadTimeout(5000);
                return connection.getResponseCode() == HttpURLConnection.HTTP_OK;
            } catch (IOException notListening) {
                return false;
            }
        }
    }

    final Path work;
    final Cluster cluster;
    final List<Server> brokers;
    final List<Replica> controllers;
    private final Replica gateway;
    private final int ocppPort = Ports.free();
    private final int registryPort = Ports.free();
    private final Thread cleanUp = new Thread(this::killAll);
    private @Nullable EmbeddedRegistry registry;

    /** Starts nothing yet. */
    Rig(Path work) {
        this.work = work;
        List<BrokerSpec> specs = BrokerSpec.cluster(work.resolve("kafka"), BROKERS);
        cluster = Cluster.of(
                specs.stream().map(BrokerSpec::address).collect(Collectors.joining(",")),
                "http://" + Ports.LOOPBACK + ":" + registryPort);
        brokers = specs.stream()
                .map(spec -> new Server(
                        work.resolve("broker-" + spec.nodeId() + ".log"), EmbeddedBroker.class, spec.toArguments()))
                .toList();
        controllers = Stream.of("controller-1", "controller-2", "controller-3")
                .map(name -> replica(name, SabotagedController.class, "--switches=" + work))
                .toList();
        gateway = replica("gateway", Highwater.class, "run", "--roles=gateway", "--ocpp-port=" + ocppPort);
        Runtime.getRuntime().addShutdownHook(cleanUp);
    }

    URI gatewayUrl() {
        return URI.create("ws://" + Ports.LOOPBACK + ":" + ocppPort + "/ocpp");
    }

    /** Starts whatever is missing of the normal state, which has two controllers, and waits until it is all well. */
    void makeWhole() throws InterruptedException {
        brokers.forEach(Server::start);
        startRegistry();
        try (Admin admin = cluster.admin()) {
            Patience.until("every broker has every record", () -> isInSync(admin));
        }
        TopicSetup.ensure(cluster, PARTITIONS);
        List<Replica> wanted = List.of(controllers.get(0), controllers.get(1), gateway);
        wanted.forEach(replica -> replica.server().start());
        for (Replica replica : wanted) {
            replica.awaitReady();
        }
    }

    void startRegistry() {
        if (registry == null) {
            registry = EmbeddedRegistry.start(work.resolve("registry"), registryPort);
        }
    }

    void stopRegistry() {
        if (registry != null) {
            registry.close();
            registry = null;
        }
    }

    @Override
    public void close() {
        killAll();
        stopRegistry();
        Runtime.getRuntime().removeShutdownHook(cleanUp);
    }

    private void killAll() {
        gateway.server().kill();
        controllers.forEach(replica -> replica.server().kill());
        brokers.forEach(Server::kill);
    }

    private Replica replica(String name, Class<?> main, String... own) {
        int httpPort = Ports.free();
        List<String> arguments = new ArrayList<>(List.of(own));
        arguments.addAll(List.of(
                "--data=" + work.resolve(name),
                "--http-port=" + httpPort,
                "--bootstrap-servers=" + cluster.bootstrapServers(),
                "--schema-registry=" + cluster.registryUrl()));
        return new Replica(new Server(work.resolve(name + ".log"), main, arguments), work.resolve(name), httpPort);
    }

    private static boolean isInSync(Admin admin) {
        try {
            return admin.describeCluster().nodes().get().size() == BROKERS
                    && admin.describeTopics(admin.listTopics().names().get()).allTopicNames().get().values().stream()
                            .flatMap(topic -> topic.partitions().stream())
                            .allMatch(partition -> partition.isr().size() == BROKERS);
        } catch (ExecutionException away) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
