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
record StampedSender(Cluster cluster, Publisher publisher, String siteId, AtomicLong sequence) {
    /** Returns once all are in Kafka. */
    void send(List<Publication<?>> publications, List<ProducerRecord<String, byte[]>> after, Instant time) {
        List<CompletableFuture<?>> stored = new ArrayList<>();
        publications.forEach(each -> stored.add(
                stamp(new ProducerRecord<>(cluster.name(each.topic()), each.key(), each.encode(cluster)), time)));
        after.forEach(record -> stored.add(stamp(record, time)));
        publisher.flush();
        stored.forEach(Publisher::await);
    }

    /** A record with the site's key and no value: a step, or the site's removal. */
    ProducerRecord<String, byte[]> empty(String topic) {
        return new ProducerRecord<>(cluster.prefix() + topic, siteId, null);
    }

    long lastSequence() {
        return sequence.get() - 1;
    }

    private CompletableFuture<?> stamp(ProducerRecord<String, byte[]> record, Instant time) {
        record.headers().add(new ReplayStamp(sequence.getAndIncrement(), time).toHeader());
        return publisher.send(record);
    }
}
