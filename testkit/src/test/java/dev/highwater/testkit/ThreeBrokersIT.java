package dev.highwater.testkit;

import static dev.highwater.schemas.topic.Topics.BUILDING_METER;
import static dev.highwater.testkit.Samples.PATIENCE;
import static dev.highwater.testkit.Samples.reading;
import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.embedded.BrokerSpec;
import dev.highwater.embedded.EmbeddedBroker;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.client.TopicSetup;
import dev.highwater.schemas.registry.InMemorySchemaRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ThreeBrokersIT {
    @Test
    void shouldFormOneClusterAndKeepARecordOnEveryBroker(@TempDir Path directory) throws Exception {
        List<EmbeddedBroker> brokers = EmbeddedBroker.startTogether(BrokerSpec.cluster(directory, 3));
        try {
            String servers = String.join(
                    ",", brokers.stream().map(EmbeddedBroker::address).toList());
            Cluster cluster = Cluster.of(servers, "http://127.0.0.1:1").withRegistry(new InMemorySchemaRegistry());
            TopicSetup.ensure(cluster, 1);
            try (Publisher publisher = new Publisher(cluster);
                    Admin admin = cluster.admin()) {
                publisher.publishAndWait(BUILDING_METER, reading("a", 1));
                String topic = cluster.name(BUILDING_METER);
                TopicPartitionInfo partition = admin.describeTopics(List.of(topic))
                        .allTopicNames()
                        .get()
                        .get(topic)
                        .partitions()
                        .get(0);
                assertThat(partition.isr()).hasSize(3);
            }
            assertThat(Follower.latest(cluster, BUILDING_METER, PATIENCE)).containsOnlyKeys("a");
        } finally {
            brokers.stream()
                    .map(broker -> CompletableFuture.runAsync(broker::close, task -> new Thread(task).start()))
                    .toList()
                    .forEach(CompletableFuture::join);
        }
    }
}
