package dev.highwater.schemas.client;

import dev.highwater.schemas.topic.Topic;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Publishes records under their topics' keys, once each and in the order of the calls. Safe for many threads; share one.
 *
 * <p>A future completes when all in-sync replicas have the record, or fails with a {@link ClusterException}, by default
 * within two minutes. It does so on the network thread, so chain nothing slow to it. A call blocks only for a topic's
 * first record, or for up to 15 s when the buffer is full.
 */
public final class Publisher implements AutoCloseable {
    private final Cluster cluster;
    private final Producer<String, byte[]> producer;

    public Publisher(Cluster cluster) {
        this.cluster = cluster;
        Map<String, Object> properties =
                cluster.propertiesFor("producer.", Map.of(ProducerConfig.MAX_BLOCK_MS_CONFIG, 15_000));
        properties.put(ProducerConfig.ACKS_CONFIG, "all");
        properties.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        producer = new KafkaProducer<>(properties, new StringSerializer(), new ByteArraySerializer());
    }

    /** Never throws: every failure, the registry's too, is in the future. */
    public <V extends SpecificRecord> CompletableFuture<RecordMetadata> publish(Topic<V> topic, V value) {
        try {
            return send(new ProducerRecord<>(
                    cluster.name(topic),
                    topic.keyOf(value),
                    cluster.serde(topic).encode(value)));
        } catch (RuntimeException e) {
            return CompletableFuture.failedFuture(cluster.failure("publish to " + cluster.name(topic), e));
        }
    }

    /** Returns once the record is in Kafka, or throws a {@link ClusterException}. */
    public <V extends SpecificRecord> void publishAndWait(Topic<V> topic, V value) {
        await(publish(topic, value));
    }

    /** Removes a key from a compacted topic. */
    public CompletableFuture<RecordMetadata> remove(Topic<?> topic, String key) {
        return send(new ProducerRecord<>(cluster.name(topic), key, null));
    }

    /** Sends a record as it is, for callers that choose their own partition, headers or bytes. */
    @SuppressWarnings("FutureReturnValueIgnored") // the callback carries the outcome
    public CompletableFuture<RecordMetadata> send(ProducerRecord<String, byte[]> record) {
        CompletableFuture<RecordMetadata> stored = new CompletableFuture<>();
        try {
            producer.send(record, (metadata, error) -> {
                if (error == null) {
                    stored.complete(metadata);
                } else {
                    stored.completeExceptionally(cluster.failure("publish to " + record.topic(), error));
                }
            });
        } catch (RuntimeException e) {
            stored.completeExceptionally(cluster.failure("publish to " + record.topic(), e));
        }
        return stored;
    }

    /** Waits for one of this class's futures, and throws its {@link ClusterException} unwrapped. */
    public static void await(CompletableFuture<?> stored) {
        try {
            stored.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof ClusterException failure ? failure : e;
        }
    }

    /** Returns when every record published so far has been stored or has failed. */
    public void flush() {
        producer.flush();
    }

    /** Gives records still on their way ten seconds, then fails them. */
    @Override
    public void close() {
        producer.close(Duration.ofSeconds(10));
    }
}
