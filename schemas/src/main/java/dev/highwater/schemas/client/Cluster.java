package dev.highwater.schemas.client;

import dev.highwater.schemas.registry.HttpSchemaRegistry;
import dev.highwater.schemas.registry.InMemorySchemaRegistry;
import dev.highwater.schemas.registry.RegistrySettings;
import dev.highwater.schemas.registry.SchemaRegistry;
import dev.highwater.schemas.serde.AvroSerde;
import dev.highwater.schemas.topic.Topic;
import dev.highwater.schemas.topic.Topics;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * Where Kafka and the registry are, how to get in, and the prefix of our topics. Every client is made from one, so TLS
 * and SASL settings reach them all. It holds no connection and needs no closing.
 */
public final class Cluster {
    private final String bootstrapServers;
    private final String registryUrl;
    private final String prefix;
    private final Map<String, String> properties;
    private final SchemaRegistry registry;
    private final Map<Topic<?>, AvroSerde<?>> serdes = new ConcurrentHashMap<>();

    private Cluster(
            String bootstrapServers,
            String registryUrl,
            String prefix,
            Map<String, String> properties,
            SchemaRegistry registry) {
        this.bootstrapServers = bootstrapServers;
        this.registryUrl = registryUrl;
        this.prefix = prefix;
        this.properties = Map.copyOf(properties);
        this.registry = registry;
    }

    /** A cluster that needs no credentials, with the default prefix. */
    public static Cluster of(String bootstrapServers, String registryUrl) {
        return of(bootstrapServers, registryUrl, Map.of());
    }

    /**
     * A cluster with the default prefix.
     *
     * @param properties for Kafka's clients and for the registry's (see {@link RegistrySettings}). As in Kafka Streams,
     *     one that begins {@code producer.}, {@code consumer.} or {@code admin.} is for that kind of client alone
     */
    public static Cluster of(String bootstrapServers, String registryUrl, Map<String, String> properties) {
        SchemaRegistry registry = new HttpSchemaRegistry(new RegistrySettings(registryUrl, properties));
        return new Cluster(bootstrapServers, registryUrl, Topics.DEFAULT_PREFIX, properties, registry);
    }

    /** Names and serdes with nothing behind them, for Kafka's {@code TopologyTestDriver}. */
    public static Cluster offline() {
        return new Cluster(
                "127.0.0.1:1", "http://127.0.0.1:1", Topics.DEFAULT_PREFIX, Map.of(), new InMemorySchemaRegistry());
    }

    public Cluster withPrefix(String newPrefix) {
        if (!newPrefix.matches("[a-zA-Z0-9._-]{0,100}")) {
            throw new IllegalArgumentException(
                    "a topic prefix is at most 100 letters, digits, '.', '_' and '-', not '" + newPrefix + "'");
        }
        return new Cluster(bootstrapServers, registryUrl, newPrefix, properties, registry);
    }

    /** This cluster with further properties, which win over those that it has. */
    public Cluster withProperties(Map<String, String> more) {
        Map<String, String> merged = new HashMap<>(properties);
        merged.putAll(more);
        return more.keySet().stream().anyMatch(RegistrySettings::concernsRegistry)
                ? of(bootstrapServers, registryUrl, merged).withPrefix(prefix)
                : new Cluster(bootstrapServers, registryUrl, prefix, merged, registry);
    }

    public Cluster withRegistry(SchemaRegistry other) {
        return new Cluster(bootstrapServers, registryUrl, prefix, properties, other);
    }

    public String bootstrapServers() {
        return bootstrapServers;
    }

    /** The address as it was given; it may hold credentials. */
    public String registryUrl() {
        return registryUrl;
    }

    public String prefix() {
        return prefix;
    }

    public SchemaRegistry registry() {
        return registry;
    }

    /** The topic's full name in this cluster. */
    public String name(Topic<?> topic) {
        return prefix + topic.name();
    }

    /** The one serde for the topic's values, under the subject {@code <topic>-value}. */
    @SuppressWarnings("unchecked") // each serde is stored under its own topic
    public <V extends SpecificRecord> AvroSerde<V> serde(Topic<V> topic) {
        return (AvroSerde<V>) serdes.computeIfAbsent(
                topic, unused -> new AvroSerde<>(topic.type(), registry, name(topic) + "-value"));
    }

    /** A fresh map of the bootstrap servers and every Kafka property, as Kafka Streams takes them. */
    public Map<String, Object> clientProperties() {
        Map<String, Object> client = new HashMap<>(properties);
        client.keySet().removeIf(RegistrySettings::concernsRegistry);
        client.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
        return client;
    }

    /** A new admin client, which the caller closes. */
    public Admin admin() {
        Map<String, Object> patience = Map.of(
                AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, 15_000,
                AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, 30_000);
        try {
            return Admin.create(propertiesFor("admin.", patience));
        } catch (KafkaException e) {
            throw failure("connect to " + bootstrapServers, e);
        }
    }

    /** Our defaults, overridden by the common properties, overridden by those for this kind of client. */
    Map<String, Object> propertiesFor(String kindPrefix, Map<String, Object> defaults) {
        Map<String, Object> client = new HashMap<>(defaults);
        client.putAll(clientProperties());
        properties.forEach((name, value) -> {
            if (name.startsWith(kindPrefix)) {
                client.put(name.substring(kindPrefix.length()), value);
            }
        });
        return client;
    }

    /** Says what went wrong in an operator's words. */
    ClusterException failure(String attempt, Throwable thrown) {
        Throwable cause = thrown;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        boolean timedOut = cause instanceof TimeoutException;
        String why = timedOut
                ? "Kafka at " + bootstrapServers + " did not answer in time"
                : cause.getMessage() == null ? cause.toString() : cause.getMessage();
        return new ClusterException("cannot " + attempt + ": " + why, thrown);
    }

    @Override
    public String toString() {
        return "Kafka at " + bootstrapServers;
    }
}
