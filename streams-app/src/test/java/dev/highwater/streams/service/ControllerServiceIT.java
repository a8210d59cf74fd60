package dev.highwater.streams.service;

import static dev.highwater.streams.Inputs.cap;
import static dev.highwater.streams.Inputs.meter;
import static dev.highwater.streams.Inputs.reading;
import static dev.highwater.streams.Inputs.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.highwater.avro.ConnectorSnapshot;
import dev.highwater.avro.ConnectorStatus;
import dev.highwater.avro.DemandPeak;
import dev.highwater.avro.LotSnapshot;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.client.Start;
import dev.highwater.schemas.registry.RegistryUnavailableException;
import dev.highwater.schemas.registry.SchemaRegistry;
import dev.highwater.schemas.topic.Topic;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.testkit.TestCluster;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ControllerServiceIT {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    @TempDir
    Path directory;

    private final Map<String, LotSnapshot> snapshots = new ConcurrentHashMap<>();

    @Test
    void shouldJoinOneSitesRecordsFromDifferentPartitionsAndReachAGroupOnAllOfThem() {
        Cluster cluster = TestCluster.fresh(3);
        List<String> others = List.of("north", "south", "east", "west");
        try (Publisher publisher = new Publisher(cluster);
                Follower follower = follow(cluster);
                ControllerService controller = start(cluster, new ControllerSettings(directory).sitePartitions(2))) {
            Instant now = Instant.now();
            sendTo(
                    0,
                    publisher,
                    cluster,
                    Topics.CHARGER_TELEMETRY,
                    reading("lot", "a", ConnectorStatus.CHARGING, 3, now));
            sendTo(
                    1,
                    publisher,
                    cluster,
                    Topics.CHARGER_TELEMETRY,
                    reading("lot", "b", ConnectorStatus.CHARGING, 4, now));
            sendTo(2, publisher, cluster, Topics.BUILDING_METER, meter("lot", 20, now));
            sendTo(0, publisher, cluster, Topics.SITE_CONFIG, site("lot", "groups: [all]"));
            others.forEach(id -> publisher.publishAndWait(Topics.SITE_CONFIG, site(id, "groups: [all]")));
            sendTo(
                    0,
                    publisher,
                    cluster,
                    Topics.DR_SIGNALS,
                    cap("cut", 9, now).setGroup("all").build());

            await().atMost(PATIENCE).untilAsserted(() -> {
                assertThat(snapshots.values())
                        .hasSize(5)
                        .allMatch(each -> Objects.equals(each.getDrChargingCapKw(), 9.0));
                assertThat(snapshots.get("lot").getChargingKw()).isEqualTo(7);
                assertThat(snapshots.get("lot").getBuildingKw()).isEqualTo(20);
                assertThat(snapshots.get("lot").getConnectors())
                        .extracting(ConnectorSnapshot::getSessionId)
                        .containsExactly("stay-a", "stay-b");
            });
            assertThat(Follower.readAll(cluster, Topics.DEAD_LETTERS, PATIENCE)).isEmpty();
            assertThat(controller.livenessProblem()).isEmpty();
        }
    }

    @Test
    void shouldFindTheMonthsPeakIntactAfterARestartWithNoDiskNoRegistryAndMorePartitions() throws Exception {
        Cluster cluster = TestCluster.fresh(1);
        Instant windowStart = Instant.parse("2026-03-10T10:00:00Z");
        Duration offset = Duration.between(Instant.now(), windowStart);
        List<DemandPeak> peaks;
        try (Publisher publisher = new Publisher(cluster);
                Follower follower = follow(cluster)) {
            publisher.publishAndWait(Topics.SITE_CONFIG, site("lot", "tariff: {energy: 0.1, demand: 10}"));
            publisher.publishAndWait(Topics.BUILDING_METER, meter("lot", 60, windowStart));
            try (ControllerService first = start(cluster, settings("first", offset))) {
                await().atMost(PATIENCE).until(() -> snapshots.containsKey("lot"));
            }
            // Half an hour on, a whole window at 60 kW has passed.
            publisher.publishAndWait(Topics.BUILDING_METER, meter("lot", 5, windowStart.plusSeconds(1800)));
            try (ControllerService second = start(cluster, settings("first", offset.plusMinutes(30)))) {
                await().atMost(PATIENCE).until(() -> snapshots.get("lot").getBuildingKw() == 5);
            }
            peaks = snapshots.get("lot").getPeaks();
            assertThat(peaks)
                    .singleElement()
                    .satisfies(peak -> assertThat(peak.getPeakKw()).isCloseTo(60, within(1e-6)));
            int published =
                    Follower.readAll(cluster, Topics.DEMAND_PEAKS, PATIENCE).size();

            try (Admin admin = cluster.admin()) {
                admin.createPartitions(Map.of(cluster.name(Topics.BUILDING_METER), NewPartitions.increaseTo(2)))
                        .all()
                        .get();
            }
            Cluster cut = cluster.withRegistry(new IdsOnly(cluster.registry()));
            try (ControllerService third = start(cut, settings("empty", offset.plusDays(1)))) {
                await().atMost(PATIENCE)
                        .until(() -> snapshots.get("lot").getTime().isAfter(windowStart.plus(Duration.ofDays(1))));
            }
            assertThat(snapshots.get("lot").getPeaks()).hasToString(peaks.toString());
            assertThat(Follower.readAll(cluster, Topics.DEMAND_PEAKS, PATIENCE)).hasSize(published);
        }
    }

    /** A registry that went away after the process had learned its own schemas' ids. */
    private record IdsOnly(SchemaRegistry registry) implements SchemaRegistry {
        @Override
        public int idOf(String subject, Schema schema) {
            return registry.idOf(subject, schema);
        }

        @Override
        public Schema schemaOf(int id) {
            throw new RegistryUnavailableException("it is down");
        }

        @Override
        public void ping() {
            throw new RegistryUnavailableException("it is down");
        }
    }

    private ControllerSettings settings(String disk, Duration offset) {
        return new ControllerSettings(directory.resolve(disk)).clockOffset(offset);
    }

    private static ControllerService start(Cluster cluster, ControllerSettings settings) {
        return ControllerService.start(cluster, settings, new SimpleMeterRegistry());
    }

    private Follower follow(Cluster cluster) {
        return Follower.start(
                cluster, Topics.LOT_SNAPSHOTS, Start.beginning(), each -> snapshots.put(each.key(), each.value()));
    }

    private static <V extends SpecificRecord> void sendTo(
            int partition, Publisher publisher, Cluster cluster, Topic<V> topic, V value) {
        Publisher.await(publisher.send(new ProducerRecord<>(
                cluster.name(topic),
                partition,
                topic.keyOf(value),
                cluster.serde(topic).encode(value))));
    }
}
