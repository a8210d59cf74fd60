package dev.highwater.connectors.openadr;

import static dev.highwater.connectors.openadr.Events.LIMIT;
import static dev.highwater.connectors.openadr.Events.at;
import static dev.highwater.connectors.openadr.Events.event;
import static dev.highwater.connectors.openadr.Events.with;
import static dev.highwater.connectors.openadr.StandInVtn.send;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.avro.DrKind;
import dev.highwater.avro.DrSignal;
import dev.highwater.avro.PriceInterval;
import dev.highwater.avro.Prices;
import dev.highwater.avro.TimeSpan;
import dev.highwater.connectors.bridge.ClientTls;
import dev.highwater.connectors.bridge.LoggedLines;
import dev.highwater.connectors.bridge.Sites;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.client.Received;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.testkit.TestCluster;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class VenIT {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final Instant MIDNIGHT = at("00:00").plus(Duration.ofDays(1));

    private static Cluster cluster;
    private static Publisher publisher;

    /** Names both this test's site and its connection. */
    private final String name = UUID.randomUUID().toString().substring(0, 8);

    private final LoggedLines log = new LoggedLines(Ven.class.getPackage());
    private final MeterRegistry meters = new SimpleMeterRegistry();
    private volatile Instant now = at("09:00");
    private StandInVtn vtn = new StandInVtn(OpenAdrVersion.V3_1);
    private VenSettings.Credentials credentials = StandInVtn.CREDENTIALS;
    private Ven ven;

    @BeforeAll
    static void connect() {
        cluster = TestCluster.fresh(1);
        publisher = new Publisher(cluster);
    }

    @AfterAll
    static void disconnect() {
        publisher.close();
    }

    @BeforeEach
    void addSite() {
        publisher.publishAndWait(
                Topics.SITE_CONFIG,
                Sites.named(name).setOpenAdrTargets(List.of("feeder")).build());
    }

    @AfterEach
    void stop() {
        shutDown();
        vtn.close();
        log.close();
        assertThat(log.text()).doesNotContain("s3cret", "token-");
    }

    @Test
    void shouldPublishOnceFollowEditsUnderTheSameIdAndCancel() throws Exception {
        vtn.put(with(event("e", LIMIT, "10:00", "PT1H", 50), "targets: ['feeder'], eventName: 'Heat wave'"));
        poll();
        poll();
        restartAndPoll();
        assertThat(signals()).singleElement().satisfies(signal -> {
            assertThat(signal.getSignalId()).startsWith("openadr:" + name + ":e:");
            assertThat(signal.getKind()).isEqualTo(DrKind.SITE_CAP);
            assertThat(signal.getReason()).isEqualTo("OpenADR event e (Heat wave)");
        });

        vtn.put(event("e", LIMIT, "10:00", "PT2H", 40));
        poll();
        assertThat(inForce()).containsExactly("10:00-12:00 40.0");
        vtn.put(event("e", LIMIT, "0001-01-01", "PT0S", 40));
        poll();
        assertThat(inForce()).isEmpty();
        vtn.put(event("e", LIMIT, "10:00", "PT1H", 30));
        poll();
        assertThat(inForce()).containsExactly("10:00-11:00 30.0");
        assertThat(signals())
                .hasSize(4)
                .extracting(DrSignal::getSignalId)
                .containsOnly(signals().get(0).getSignalId());
    }

    @Test
    void shouldUndoWhatWasDeletedWhileItWasDownButOnlyAfterACompletePoll() throws Exception {
        vtn.put(event("limit", LIMIT, "08:00", "PT4H", 50));
        vtn.put(event("price", "PRICE", "08:00", "PT2H", 0.1, 0.3));
        poll();
        shutDown();
        vtn.events.clear();
        vtn.interference = context -> context.queryParam("targets") != null && send(context, 503, "{}");
        poll();
        assertThat(inForce()).containsExactly("08:00-12:00 50.0");
        assertThat(prices().get(0).getIntervals())
                .containsExactly(
                        new PriceInterval(at("08:00"), at("10:00"), 0.1),
                        new PriceInterval(at("10:00"), at("12:00"), 0.3));

        vtn.interference = context -> false;
        poll();
        poll();
        assertThat(inForce()).isEmpty();
        assertThat(prices()).hasSize(2).last().satisfies(last -> {
            assertThat(last.getIntervals()).isEmpty();
            assertThat(last.getWithdrawn())
                    .containsExactly(new TimeSpan(at("09:00"), at("10:00")), new TimeSpan(at("10:00"), at("12:00")));
        });
        assertThat(meters.counter("highwater.openadr.polls", "result", "failed").count())
                .isEqualTo(1);
    }

    @Test
    void shouldRollAnEndlessLimitOnThroughAnOutageAndHoldItWhenItsEventTurnsUnreadable() throws Exception {
        vtn.put(event("e", LIMIT, "08:00", "P9999Y", 50));
        poll();
        vtn.interference = context -> send(context, 500, "{}");
        now = now.plus(Duration.ofDays(2));
        poll();
        assertThat(signals())
                .extracting(DrSignal::getEnd)
                .containsExactly(
                        at("12:00").plus(Duration.ofDays(2)), at("12:00").plus(Duration.ofDays(4)));

        vtn.interference = context -> false;
        vtn.put(event("e", LIMIT, "08:00", "for ever", 50));
        poll();
        poll();
        assertThat(inForce()).hasSize(1);
        assertThat(log.text()).containsOnlyOnce("'for ever' is not a duration");
    }

    @Test
    void shouldMakeRoomForAHigherPriorityAndSendNothingMoreAsTimePasses() throws Exception {
        vtn.put(event("low", LIMIT, "10:00", "PT4H", 20).put("priority", 2));
        poll();
        vtn.put(event("high", LIMIT, "11:00", "PT1H", 80).put("priority", 1));
        poll();
        now = at("12:30");
        vtn.events.remove("high");
        restartAndPoll();
        assertThat(inForce()).containsExactly("10:00-11:00 20.0", "11:00-12:00 80.0", "12:00-14:00 20.0");
        assertThat(signals()).hasSize(4);
    }

    @Test
    void shouldRememberWhenItFirstSawADoItNowEventThatBearsNoDate() throws Exception {
        vtn.put(with(
                event("e", "SIMPLE", "0001-01-01", "PT1H", 2),
                "createdDateTime: '08:59:00', modificationDateTime: null"));
        poll();
        now = at("09:30");
        restartAndPoll();
        assertThat(signals())
                .singleElement()
                .extracting(DrSignal::getKind, DrSignal::getEnd)
                .containsExactly(DrKind.LEVEL, at("10:00"));
    }

    @Test
    void shouldSayWhyItHasNoTokenWithoutLoggingTheSecret() throws Exception {
        credentials = new VenSettings.Credentials("ven-1", "wrong s3cret/+", null, null);
        poll();
        assertThat(log.text()).contains("no access token", "invalid_client", "client_secret=***");
        assertThat(credentials.toString()).doesNotContain("s3cret");
    }

    @ParameterizedTest
    @EnumSource
    void shouldSendAReportOnceThoughItsAnswerIsLostAndTheServerLaterForgetsIt(OpenAdrVersion version) throws Exception {
        vtn.close();
        vtn = new StandInVtn(version);
        vtn.put(with(event("e", "PRICE", "10:00", "PT30M", 0.1, 0.2), "reportDescriptors: [{payloadType: 'USAGE'}]"));
        vtn.afterwards = context -> context.status(context.statusCode() == 201 ? 504 : context.statusCode());
        now = at("11:00");
        publisher.publishAndWait(Topics.LOT_SNAPSHOTS, Snapshots.of(name, at("10:59"), at("10:00"), 10, 20, 30));
        poll();
        assertThat(vtn.reports).as("the last window is not in yet").isEmpty();
        publisher.publishAndWait(Topics.LOT_SNAPSHOTS, Snapshots.of(name, at("11:00"), at("10:00"), 10, 20, 30, 40));
        pollUntil(() -> assertThat(vtn.reports).isNotEmpty());
        poll();

        JsonNode report = vtn.reports.get(0);
        assertThat(vtn.reports).hasSize(1);
        assertThat(report.has("programID")).isEqualTo(version == OpenAdrVersion.V3_0);
        assertThat(report.at("/resources/0/resourceName").asText()).isEqualTo(name);
        assertThat(intervals(report)).containsExactly("7 USAGE=7.5", "8 USAGE=17.5");

        shutDown();
        vtn.reports.clear();
        vtn.put(with(event("later", "PRICE", "10:00", "PT1H", 0.1), "reportDescriptors: [{payloadType: 'DEMAND'}]"));
        pollUntil(() -> assertThat(vtn.reports).isNotEmpty());
        assertThat(vtn.reports)
                .extracting(sent -> sent.path("eventID").asText())
                .containsExactly("later");
    }

    @Test
    void shouldKeepYesterdaysLoadForAReportThatSpansMidnightAndARestart() throws Exception {
        vtn.put(with(event("e", LIMIT, "23:15", "PT30M", 50, 50, 50), "reportDescriptors: [{payloadType: 'DEMAND'}]"));
        now = MIDNIGHT.plusSeconds(60);
        publisher.publishAndWait(Topics.LOT_SNAPSHOTS, Snapshots.of(name, at("23:45"), at("23:15"), 10, 20));
        publisher.publishAndWait(Topics.LOT_SNAPSHOTS, Snapshots.of(name, MIDNIGHT, MIDNIGHT));
        pollUntil(() -> assertThat(Follower.latest(cluster, Topics.OPENADR_STATE, TIMEOUT))
                .containsKey(name + "/load/" + name));
        shutDown();
        now = MIDNIGHT.plusSeconds(2700);
        RecordMetadata newest = publisher
                .publish(Topics.LOT_SNAPSHOTS, Snapshots.of(name, now, MIDNIGHT, 30, 40, 60))
                .get();
        dropSnapshotsBefore(newest);

        pollUntil(() -> assertThat(vtn.reports).isNotEmpty());
        assertThat(intervals(vtn.reports.get(0)))
                .containsExactly("7 DEMAND=15.0", "8 DEMAND=30.0 DATA_QUALITY=MISSING", "9 DEMAND=50.0");
    }

    /** As compaction will in time. */
    private static void dropSnapshotsBefore(RecordMetadata newest) throws Exception {
        try (Admin admin = cluster.admin()) {
            AlterConfigOp deletable =
                    new AlterConfigOp(new ConfigEntry("cleanup.policy", "compact,delete"), AlterConfigOp.OpType.SET);
            admin.incrementalAlterConfigs(
                            Map.of(new ConfigResource(ConfigResource.Type.TOPIC, newest.topic()), List.of(deletable)))
                    .all()
                    .get();
            await().atMost(TIMEOUT)
                    .ignoreExceptions()
                    .untilAsserted(() -> admin.deleteRecords(Map.of(
                                    new TopicPartition(newest.topic(), 0),
                                    RecordsToDelete.beforeOffset(newest.offset())))
                            .all()
                            .get());
        }
    }

    private static List<String> intervals(JsonNode report) {
        return report.at("/resources/0/intervals")
                .valueStream()
                .map(interval -> interval.path("id") + " " + Snapshots.words(interval))
                .toList();
    }

    private void poll() throws InterruptedException {
        if (ven == null) {
            VenSettings settings = new VenSettings(
                    vtn.url(),
                    null,
                    credentials,
                    ClientTls.DEFAULT,
                    "ven-1",
                    name,
                    List.of(),
                    Set.of(name),
                    null,
                    TIMEOUT);
            ven = new Ven(settings, cluster, publisher, meters, () -> now);
        }
        ven.poll();
    }

    private void pollUntil(ThrowingRunnable assertion) {
        await().atMost(TIMEOUT).pollInSameThread().untilAsserted(() -> {
            poll();
            assertion.run();
        });
    }

    private void restartAndPoll() throws InterruptedException {
        shutDown();
        poll();
    }

    private void shutDown() {
        if (ven != null) {
            ven.close();
            ven = null;
        }
    }

    private List<DrSignal> signals() {
        return Follower.readAll(cluster, Topics.DR_SIGNALS, TIMEOUT).stream()
                .map(Received::value)
                .filter(signal -> name.equals(signal.getSiteId()))
                .toList();
    }

    /** As the controller sees them: of each id, the version issued last. */
    private List<String> inForce() {
        Map<String, DrSignal> latest = new TreeMap<>();
        signals()
                .forEach(signal -> latest.merge(
                        signal.getSignalId(),
                        signal,
                        (old, fresh) -> fresh.getIssuedAt().isAfter(old.getIssuedAt()) ? fresh : old));
        return latest.values().stream()
                .filter(signal -> !signal.getCancelled())
                .sorted(Comparator.comparing(DrSignal::getStart))
                .map(signal -> Events.span(signal.getStart(), signal.getEnd()) + " " + signal.getValue())
                .toList();
    }

    private List<Prices> prices() {
        return Follower.readAll(cluster, Topics.PRICES, TIMEOUT).stream()
                .map(Received::value)
                .filter(prices -> name.equals(prices.getSiteId()))
                .toList();
    }
}
