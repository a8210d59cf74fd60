package dev.highwater.benchmarks.fleet;

import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.streams.service.StreamsProperties;
import dev.highwater.streams.topology.ControlTopology;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** What the measured process has yet to commit, as the broker sees it. */
final class Backlog implements AutoCloseable {
    /** The markers that end transactions take offsets which nobody commits. */
    private static final int MARKERS = 3;

    private static final Duration GIVE_UP = Duration.ofMinutes(10);

    private final Admin admin;
    private final String group;
    private final List<String> inputs;
    private final String repartition;

    Backlog(Cluster cluster) {
        admin = cluster.admin();
        group = StreamsProperties.applicationId(cluster);
        inputs = Topics.INPUTS.stream().map(cluster::name).toList();
        repartition = group + "-" + ControlTopology.SITE_EVENTS + "-repartition";
    }

    /** On the inputs and the repartition topic together. */
    long records() throws ExecutionException, InterruptedException {
        return behind(
                ends(Stream.concat(inputs.stream(), Stream.of(repartition)).toList()));
    }

    /** Returns once all that is on the inputs now has been through both halves of the topology. */
    void awaitProcessed() throws ExecutionException, InterruptedException, TimeoutException {
        long deadline = System.nanoTime() + GIVE_UP.toNanos();
        for (List<String> topics : List.of(inputs, List.of(repartition))) {
            Map<TopicPartition, Long> ends = ends(topics);
            while (behind(ends) > 0) {
                if (System.nanoTime() - deadline > 0) {
                    throw new TimeoutException(topics + " were not read to their end");
                }
                Thread.sleep(50);
            }
        }
    }

    private long behind(Map<TopicPartition, Long> ends) throws ExecutionException, InterruptedException {
        Map<TopicPartition, OffsetAndMetadata> committed = admin.listConsumerGroupOffsets(group)
                .partitionsToOffsetAndMetadata()
                .get();
        return ends.entrySet().stream()
                .mapToLong(end -> end.getValue()
                        - committed
                                .getOrDefault(end.getKey(), new OffsetAndMetadata(0))
                                .offset())
                .map(lag -> Math.max(0, lag - MARKERS))
                .sum();
    }

    private Map<TopicPartition, Long> ends(List<String> topics) throws ExecutionException, InterruptedException {
        Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
        admin.describeTopics(topics)
                .allTopicNames()
                .get()
                .forEach((name, topic) -> topic.partitions()
                        .forEach(each -> latest.put(new TopicPartition(name, each.partition()), OffsetSpec.latest())));
        Map<TopicPartition, Long> ends = new HashMap<>();
        admin.listOffsets(latest).all().get().forEach((partition, end) -> ends.put(partition, end.offset()));
        return ends;
    }

    @Override
    public void close() {
        admin.close();
    }
}
