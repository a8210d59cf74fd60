package dev.highwater.testkit;

import dev.highwater.schemas.client.Cluster;
import java.time.Duration;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.kafka.KafkaContainer;

/** Kafka and Confluent's Schema Registry in containers, which Testcontainers removes when the JVM ends. */
final class ContainerCluster {
    private static final String KAFKA_IMAGE = "apache/kafka:4.1.0";
    private static final String REGISTRY_IMAGE = "confluentinc/cp-schema-registry:8.0.0";
    private static final String KAFKA_INSIDE = "kafka:19092";
    private static final int REGISTRY_PORT = 8081;

    private ContainerCluster() {}

    static Cluster start() {
        Network network = Network.newNetwork();
        KafkaContainer kafka = new KafkaContainer(KAFKA_IMAGE)
                .withNetwork(network)
                .withListener(KAFKA_INSIDE)
                .withEnv("KAFKA_AUTO_CREATE_TOPICS_ENABLE", "false");
        kafka.start();
        GenericContainer<?> registry = new GenericContainer<>(REGISTRY_IMAGE)
                .withNetwork(network)
                .withExposedPorts(REGISTRY_PORT)
                .withEnv("SCHEMA_REGISTRY_HOST_NAME", "schema-registry")
                .withEnv("SCHEMA_REGISTRY_LISTENERS", "http://0.0.0.0:" + REGISTRY_PORT)
                .withEnv("SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS", "PLAINTEXT://" + KAFKA_INSIDE)
                .waitingFor(Wait.forHttp("/subjects").withStartupTimeout(Duration.ofMinutes(3)));
        registry.start();
        return Cluster.of(
                kafka.getBootstrapServers(),
                "http://" + registry.getHost() + ":" + registry.getMappedPort(REGISTRY_PORT));
    }
}
