package dev.highwater.cli.replay;

import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.streams.topology.ReplayStamp;
import dev.highwater.streams.wire.Publication;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Sends one site's records to their topics, each with its place in the replay. */
final class StampedSender {
    private final Cluster cluster;
    private final Publisher publisher;
    private final String siteId;
    private final AtomicLong sequence;
    private final List<CompletableFuture<?>> underWay = new ArrayList<>();

    StampedSender(Cluster cluster, Publisher publisher, String siteId, AtomicLong sequence) {
        this.cluster = cluster;
        this.publisher = publisher;
        this.siteId = siteId;
        this.sequence = sequence;
    }

    /** Does not wait. */
    void send(Publication<?> each, Instant time) {
        stamp(new ProducerRecord<>(cluster.name(each.topic()), each.key(), each.encode(cluster)), time);
    }

    /** Sends a record with the site's key and no value, a step or the site's removal, and returns its number. */
    long sendEmpty(String topic, Instant time) {
        stamp(new ProducerRecord<>(cluster.prefix() + topic, siteId, null), time);
        return sequence.get() - 1;
    }

    /** Returns once all are in Kafka. */
    void flush() {
        publisher.flush();
        underWay.forEach(Publisher::await);
        underWay.clear();
    }

    private void stamp(ProducerRecord<String, byte[]> record, Instant time) {
        record.headers().add(new ReplayStamp(sequence.getAndIncrement(), time).toHeader());
        underWay.add(publisher.send(record));
    }
}
