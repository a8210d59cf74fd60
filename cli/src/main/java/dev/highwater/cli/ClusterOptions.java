package dev.highwater.cli;

import dev.highwater.embedded.Ports;
import dev.highwater.http.Loopback;
import dev.highwater.inputs.text.TextFile;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.ClusterException;
import dev.highwater.schemas.client.TopicSetup;
import dev.highwater.schemas.registry.RegistryUnavailableException;
import dev.highwater.schemas.topic.Topic;
import dev.highwater.schemas.topic.Topics;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which Kafka and which registry. With none given, those that {@code run} embeds are meant. */
public final class ClusterOptions {
    /** How long a command gives a topic to be read to its end. */
    public static final Duration READ_TIMEOUT = Duration.ofSeconds(60);

    public static final int DEFAULT_KAFKA_PORT = 9092;
    public static final int DEFAULT_REGISTRY_PORT = 8081;

    private static final String SERVERS_PROPERTY = "bootstrap.servers";
    private static final String REGISTRY_PROPERTY = "schema.registry.url";

    @Option(
            names = "--bootstrap-servers",
            paramLabel = "HOST:PORT",
            description = "Your Kafka cluster, in place of the embedded broker. Separate several with commas.")
    @Nullable
    String bootstrapServers;

    @Option(names = "--schema-registry", paramLabel = "URL", description = "That cluster's Schema Registry.")
    @Nullable
    String schemaRegistry;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description = "Properties for every Kafka and registry client, such as TLS and SASL settings.")
    @Nullable
    Path kafkaConfig;

    @Option(
            names = "--topic-prefix",
            paramLabel = "PREFIX",
            description = "Goes before every topic's name (default: " + Topics.DEFAULT_PREFIX + ").")
    String topicPrefix = Topics.DEFAULT_PREFIX;

    @Option(
            names = "--kafka-port",
            paramLabel = "PORT",
            converter = PortNumber.class,
            description = "The embedded broker's port (default: " + DEFAULT_KAFKA_PORT + ").")
    int kafkaPort = DEFAULT_KAFKA_PORT;

    @Option(
            names = "--registry-port",
            paramLabel = "PORT",
            converter = PortNumber.class,
            description = "The embedded registry's port (default: " + DEFAULT_REGISTRY_PORT + ").")
    int registryPort = DEFAULT_REGISTRY_PORT;

    public int kafkaPort() {
        return kafkaPort;
    }

    public int registryPort() {
        return registryPort;
    }

    /** A running cluster that has the {@code needed} topics, for a command that should fail soon if there is none. */
    public Cluster connect(Topic<?>... needed) {
        Map<String, String> properties = properties();
        String servers = properties.getOrDefault(SERVERS_PROPERTY, Ports.LOOPBACK + ":" + kafkaPort);
        // Another cluster's records under this machine's schema ids would be garbage.
        Cluster cluster =
                properties.containsKey(REGISTRY_PROPERTY) || !Loopback.isNamedBy(servers.replaceFirst(":\\d+$", ""))
                        ? at(servers, properties.get(REGISTRY_PROPERTY), properties)
                        : at(servers, "http://" + Ports.LOOPBACK + ":" + registryPort, properties);
        try {
            cluster.registry().ping();
        } catch (RegistryUnavailableException e) {
            throw properties.containsKey(REGISTRY_PROPERTY)
                    ? e
                    : new ClusterException(
                            e.getMessage() + ". Start 'highwater run' first, or name a cluster with"
                                    + " --bootstrap-servers and --schema-registry",
                            e);
        }
        TopicSetup.requireExisting(cluster, List.of(needed));
        return cluster;
    }

    /** The cluster that the options name; empty when they name none. Nothing is contacted. */
    public Optional<Cluster> external() {
        Map<String, String> properties = properties();
        String servers = properties.get(SERVERS_PROPERTY);
        if (servers == null && properties.containsKey(REGISTRY_PROPERTY)) {
            throw new UsageException("--schema-registry needs --bootstrap-servers too");
        }
        if (servers == null) {
            UsageException.check(() -> Cluster.offline().withPrefix(topicPrefix));
            return Optional.empty();
        }
        return Optional.of(at(servers, properties.get(REGISTRY_PROPERTY), properties));
    }

    /** An embedded cluster with the prefix and properties that the options give. */
    public Cluster applyTo(Cluster embedded) {
        return at(embedded.bootstrapServers(), embedded.registryUrl(), properties());
    }

    private Cluster at(String servers, @Nullable String registry, Map<String, String> properties) {
        if (!servers.matches("\\s*[^\\s,]+:\\d{1,5}(\\s*,\\s*[^\\s,]+:\\d{1,5})*\\s*")) {
            throw new UsageException("--bootstrap-servers must look like HOST:PORT, not '" + servers + "'");
        }
        if (registry == null) {
            throw new UsageException("--bootstrap-servers needs --schema-registry too");
        }
        return UsageException.check(
                () -> Cluster.of(servers, registry, properties).withPrefix(topicPrefix));
    }

    /** Those of the file, under those of the options. */
    private Map<String, String> properties() {
        Map<String, String> properties = new HashMap<>();
        if (kafkaConfig != null) {
            Properties file = new Properties();
            String text = TextFile.read(kafkaConfig, 1).text();
            try {
                file.load(new StringReader(text));
            } catch (IOException | IllegalArgumentException e) {
                throw new UsageException(kafkaConfig + " is not a properties file: " + e.getMessage());
            }
            file.stringPropertyNames().forEach(name -> properties.put(name, file.getProperty(name)));
        }
        if (bootstrapServers != null) {
            properties.put(SERVERS_PROPERTY, bootstrapServers);
        }
        if (schemaRegistry != null) {
            properties.put(REGISTRY_PROPERTY, schemaRegistry);
        }
        return properties;
    }
}
