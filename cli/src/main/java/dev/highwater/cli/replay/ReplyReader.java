package dev.highwater.cli.replay;

import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.ClusterException;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.streams.topology.StepReply;
import dev.highwater.streams.wire.OutputRecords;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Reads one site's committed setpoints, and the replies that say how many belong to each step. */
final class ReplyReader implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    /** The replies to a run of steps, and all their setpoints. */
    record Answer(List<StepReply> replies, List<Setpoint> setpoints) {}

    private final Cluster cluster;
    private final String siteId;
    private final BooleanSupplier stopping;
    private final KafkaConsumer<String, byte[]> consumer;

    ReplyReader(Cluster cluster, String siteId, BooleanSupplier stopping) {
        this.cluster = cluster;
        this.siteId = siteId;
        this.stopping = stopping;
        Map<String, Object> properties = cluster.clientProperties();
        properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        consumer = new KafkaConsumer<>(properties, new StringDeserializer(), new ByteArrayDeserializer());
        List<TopicPartition> partitions = Stream.of(
                        cluster.name(Topics.SETPOINTS), cluster.prefix() + StepReply.REPLIES_TOPIC)
                .flatMap(topic -> consumer.partitionsFor(topic).stream())
                .map(info -> new TopicPartition(info.topic(), info.partition()))
                .toList();
        consumer.assign(partitions);
        consumer.endOffsets(partitions).forEach(consumer::seek);
    }

    Answer await(long sequence) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        List<Setpoint> setpoints = new ArrayList<>();
        List<StepReply> replies = new ArrayList<>();
        int announced = 0;
        while (replies.isEmpty()
                || replies.get(replies.size() - 1).sequence() != sequence
                || setpoints.size() < announced) {
            if (stopping.getAsBoolean()) {
                throw new CancellationException();
            }
            if (System.nanoTime() - deadline > 0) {
                throw new ClusterException("the controller of site %s did not answer within %d minutes"
                        .formatted(siteId, PATIENCE.toMinutes()));
            }
            for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(200))) {
                if (!siteId.equals(record.key())) {
                    continue;
                }
                if (record.topic().endsWith(StepReply.REPLIES_TOPIC)) {
                    StepReply reply = StepReply.FORMAT.decode(record.value());
                    replies.add(reply);
                    announced += reply.setpoints();
                } else {
                    setpoints.add(OutputRecords.toSetpoint(
                            cluster.serde(Topics.SETPOINTS).decode(record.value())));
                }
            }
        }
        return new Answer(replies, setpoints);
    }

    @Override
    public void close() {
        consumer.close(org.apache.kafka.clients.consumer.CloseOptions.timeout(Duration.ZERO));
    }
}
