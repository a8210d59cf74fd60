package dev.highwater.embedded;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A real Kafka broker in this process. Started again on the same directory, it has its data. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedBroker.class);
    private static final String CLEAN_SHUTDOWN_FILE = ".kafka_cleanshutdown";

    private final BrokerSpec spec;
    private final KafkaRaftServer server;

    private EmbeddedBroker(BrokerSpec spec, KafkaRaftServer server) {
        this.spec = spec;
        this.server = server;
    }

    /** Returns once the broker takes requests. */
    public static EmbeddedBroker start(BrokerSpec spec) {
        return start(spec, Map.of());
    }

    /** As {@link #start(BrokerSpec)}, with broker properties that win over ours. */
    public static EmbeddedBroker start(BrokerSpec spec, Map<String, String> overrides) {
        Ports.obstacle(Ports.LOOPBACK, spec.port()).ifPresent(why -> {
            throw new IllegalStateException("Kafka cannot listen on " + spec.address() + ": " + why);
        });
        if (!Files.exists(spec.directory().resolve("meta.properties"))) {
            format(spec);
        } else if (spec.controllerPorts().size() == 1
                && !Files.exists(spec.directory().resolve(CLEAN_SHUTDOWN_FILE))) {
            // After a crash a lone broker leads under its old epoch, is fenced, and leads again. A group has been seen
            // to wait for its coordinator for minutes after such a start. The start after a clean stop has none of it.
            LOG.warn("Kafka was not stopped cleanly; recovering its logs first");
            launch(spec, overrides).close();
        }
        return launch(spec, overrides);
    }

    private static EmbeddedBroker launch(BrokerSpec spec, Map<String, String> overrides) {
        Map<String, String> properties = new HashMap<>(spec.serverProperties());
        properties.putAll(overrides);
        KafkaRaftServer server = new KafkaRaftServer(new KafkaConfig(properties, false), Time.SYSTEM);
        EmbeddedBroker broker = new EmbeddedBroker(spec, server);
        try {
            server.startup();
        } catch (RuntimeException e) {
            broker.close();
            throw e;
        }
        return broker;
    }

    /** Starts the nodes of a cluster side by side, and returns once all take requests. */
    public static List<EmbeddedBroker> startTogether(List<BrokerSpec> specs) {
        List<CompletableFuture<EmbeddedBroker>> starting = specs.stream()
                .map(spec -> CompletableFuture.supplyAsync(() -> start(spec), task -> new Thread(task).start()))
                .toList();
        return starting.stream().map(CompletableFuture::join).toList();
    }

    /** Runs one node as a process of its own, for tests that kill it. Takes {@link BrokerSpec#toArguments()}. */
    public static void main(String[] arguments) {
        EmbeddedBroker broker = start(BrokerSpec.fromArguments(List.of(arguments)));
        Runtime.getRuntime().addShutdownHook(new Thread(broker::close));
        System.out.println("ready " + broker.address());
        broker.server.awaitShutdown();
    }

    public String address() {
        return spec.address();
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    private static void format(BrokerSpec spec) {
        String directory = spec.directory().toAbsolutePath().toString();
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                    .setClusterId(spec.clusterId())
                    .setNodeId(spec.nodeId())
                    .setControllerListenerName(BrokerSpec.CONTROLLER_LISTENER)
                    .setMetadataLogDirectory(directory)
                    .addDirectory(directory)
                    .run();
        } catch (Exception e) {
            throw new IllegalStateException("cannot prepare " + directory + " for Kafka: " + e.getMessage(), e);
        }
    }
}
