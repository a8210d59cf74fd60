package dev.highwater.schemas.client;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** A position in every partition of one topic's committed records. It joins no group. For one thread. */
final class TopicCursor implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    // A question about offsets queues behind the fetch in flight, so that must not be long.
    private static final Map<String, Object> DEFAULTS =
            Map.of(ConsumerConfig.METADATA_MAX_AGE_CONFIG, 30_000, ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 200);

    private final String topic;
    private final Start start;
    private final Consumer<String, byte[]> consumer;
    private final Map<TopicPartition, Long> backlogEnds = new HashMap<>();
    private boolean positioned;

    TopicCursor(Cluster cluster, String topic, Start start) {
        this.topic = topic;
        this.start = start;
        Map<String, Object> properties = cluster.propertiesFor("consumer.", DEFAULTS);
        properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
        properties.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
        properties.remove(ConsumerConfig.GROUP_PROTOCOL_CONFIG);
        properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        properties.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        consumer = new KafkaConsumer<>(properties, new StringDeserializer(), new ByteArrayDeserializer());
    }

    /** The next records, if any come soon. After an exception it may be called again, and misses nothing. */
    Iterable<ConsumerRecord<String, byte[]>> poll() {
        List<TopicPartition> partitions = consumer.partitionsFor(topic, TIMEOUT).stream()
                .map(info -> new TopicPartition(topic, info.partition()))
                .toList();
        if (partitions.isEmpty()) {
            throw new ClusterException("the topic does not exist; check the topic prefix");
        }
        if (partitions.size() > consumer.assignment().size()) {
            consumer.assign(partitions); // a partition added later is read from its beginning
        }
        if (!positioned) {
            seekToStart(partitions);
            positioned = true;
            return List.of();
        }
        return consumer.poll(Duration.ofMillis(backlogEnds.isEmpty() ? 200 : 20));
    }

    /** Whether every record that was committed when the cursor took its place has been polled. */
    boolean pastBacklog() {
        backlogEnds.entrySet().removeIf(end -> consumer.position(end.getKey(), TIMEOUT) >= end.getValue());
        return positioned && backlogEnds.isEmpty();
    }

    /** Makes all that is committed by now part of the backlog. */
    void extendBacklog() {
        backlogEnds.putAll(consumer.endOffsets(consumer.assignment(), TIMEOUT));
    }

    /** Ends a wait in another thread. */
    void wakeUp() {
        consumer.wakeup();
    }

    private void seekToStart(List<TopicPartition> partitions) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, TIMEOUT);
        Map<TopicPartition, Long> starts = new HashMap<>(ends);
        if (start instanceof Start.Beginning) {
            starts.putAll(consumer.beginningOffsets(partitions, TIMEOUT));
        } else if (start instanceof Start.At at) {
            Map<TopicPartition, Long> times = new HashMap<>();
            partitions.forEach(
                    partition -> times.put(partition, Math.max(0, at.time().toEpochMilli())));
            for (Map.Entry<TopicPartition, OffsetAndTimestamp> found :
                    consumer.offsetsForTimes(times, TIMEOUT).entrySet()) {
                if (found.getValue() != null) {
                    starts.put(found.getKey(), found.getValue().offset());
                }
            }
        }
        starts.forEach(consumer::seek);
        backlogEnds.putAll(ends);
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
