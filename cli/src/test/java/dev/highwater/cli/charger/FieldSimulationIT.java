package dev.highwater.cli.charger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.highwater.avro.MeterReading;
import dev.highwater.cli.HighwaterProcess;
import dev.highwater.cli.Invocation;
import dev.highwater.connectors.ingest.Ingest;
import dev.highwater.connectors.ocpp.GatewaySettings;
import dev.highwater.connectors.ocpp.OcppGateway;
import dev.highwater.http.Guard;
import dev.highwater.http.Problems;
import dev.highwater.http.Token;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.optimizer.site.Site;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.pseudonym.DriverPseudonyms;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.simulator.field.SeededFlaws;
import dev.highwater.simulator.field.Spell;
import dev.highwater.simulator.ocpp.Car;
import dev.highwater.simulator.ocpp.ChargerNetwork;
import dev.highwater.simulator.ocpp.FieldLot;
import dev.highwater.simulator.ocpp.Protocol;
import dev.highwater.simulator.ocpp.VirtualCharger;
import dev.highwater.testkit.TestCluster;
import io.javalin.Javalin;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** The flaws of {@code simulate --field} against the real gateway and ingest route, on a clock that the test moves. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FieldSimulationIT {
    private static final String TOKEN = "a-token-for-this-test";

    private final Cluster cluster = TestCluster.fresh();
    private final Publisher publisher = new Publisher(cluster);
    private final Instant start = Instant.now().minus(Duration.ofDays(2));
    private final AtomicReference<Instant> now = new AtomicReference<>();
    private final Clock clock = ((InstantSource) now::get).withZone(ZoneOffset.UTC);
    private Path file;
    private Site site;
    private OcppGateway gateway;
    private Ingest ingest;
    private Javalin server;

    @BeforeAll
    void start(@TempDir Path temp) throws IOException {
        file = Files.writeString(temp.resolve("site.yaml"), """
                id: lot
                timezone: UTC
                limitKw: 8
                meter: {includesChargers: true, volts: 230, phases: 1}
                chargerDefaults: {volts: 230, phases: 1, maxAmps: 32}
                circuits: [{id: main, amps: 100, carriesBuilding: true}]
                chargers: [{id: CP1, circuit: main}]
                """);
        site = SiteFile.read(file).site();
        publisher.publishAndWait(Topics.SITE_CONFIG, SiteFile.read(file).config());
        DriverPseudonyms pseudonyms = DriverPseudonyms.keptIn(temp);
        gateway = OcppGateway.start(
                cluster, publisher, pseudonyms, new SimpleMeterRegistry(), GatewaySettings.onLoopback(0));
        ingest = new Ingest(cluster, publisher, pseudonyms, Optional::empty, new SimpleMeterRegistry());
        server = Javalin.create(config -> {
                    Problems.install(config);
                    Guard.of("127.0.0.1", Token.of(TOKEN), null, List.of()).install(config);
                    ingest.addRoutes(config);
                })
                .start("127.0.0.1", 0);
    }

    @AfterAll
    void stop() {
        server.stop();
        ingest.close();
        gateway.close();
        publisher.close();
    }

    /** What a run of half an hour printed, which must have failed. */
    private String playToFailure(List<VirtualCharger> chargers, String token, Runnable atStart) {
        FieldOptions options = new FieldOptions();
        options.server = URI.create("http://127.0.0.1:" + server.port());
        options.token = token;
        FieldRun run = new FieldRun(Map.of(site, chargers), options, 1, start);
        atStart.run();
        for (int second = 0; second <= 1800; second += 5) {
            now.set(start.plusSeconds(second));
            run.advanceTo(now.get());
        }
        run.end(now.get());
        await().atMost(HighwaterProcess.PATIENCE).until(run::isIdle);
        StringWriter out = new StringWriter();
        assertThat(run.printAudit(new PrintWriter(out))).as(out.toString()).isFalse();
        return out.toString();
    }

    @Test
    void shouldPostAMeterThatMisbehavesAndFindTheOverloadThatTheBuildingMakes() throws IOException {
        now.set(start);
        // A gateway that never answers leaves the charger unrestricted. By itself it would fit.
        try (ServerSocket deaf = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
                ChargerNetwork network = new ChargerNetwork(clock, Duration.ofSeconds(10))) {
            List<URI> nowhere = List.of(URI.create("ws://localhost:" + deaf.getLocalPort()));
            VirtualCharger charger = network.add(site.charger("CP1"), Protocol.OCPP_1_6, nowhere, null);

            String out = playToFailure(List.of(charger), TOKEN, () -> charger.plugIn(1, Car.wanting(50)));

            assertThat(out).containsPattern("limitKw .* OVERLOADED").containsPattern("main .* held");
        }
        List<MeterReading> readings = Follower.readAll(cluster, Topics.BUILDING_METER, Duration.ofMinutes(1)).stream()
                .map(record -> record.value())
                .toList();
        assertThat(readings)
                .as("some are lost while it is dead")
                .hasSizeBetween(60, 170)
                .anyMatch(reading -> reading.getPowerKw() > 8 && reading.getPowerKw() < 10.3)
                .anyMatch(reading -> reading.getPowerKw() == 0 || reading.getPowerKw() > 10.3)
                .allMatch(reading -> reading.getLineAmps().get(0) > 0);
    }

    @Test
    void shouldFailWhenNoReadingGetsThrough() {
        assertThat(playToFailure(List.of(), "not-the-token-at-all", () -> {}))
                .contains("0 readings taken", "HTTP 401")
                .doesNotContain("OVERLOADED");
    }

    @Test
    void shouldDropAChargersLinkAndBringItBack() {
        now.set(start);
        Spell drop = SeededFlaws.forShortRun(site, 1, start)
                .charger("CP1")
                .linkDrops()
                .from(start);
        try (ChargerNetwork network = new ChargerNetwork(clock, Duration.ofSeconds(10))) {
            List<URI> gateways = List.of(URI.create(gateway.url().toString()));
            VirtualCharger charger = network.add(site.charger("CP1"), Protocol.OCPP_2_0_1, gateways, null);
            await().atMost(HighwaterProcess.PATIENCE).until(charger::isUpToDate);
            FieldLot unused = new FieldLot(site, List.of(charger), 1, start);

            now.set(drop.start());
            await().atMost(HighwaterProcess.PATIENCE).until(() -> !charger.isConnected());
            assertThat(charger.trouble()).contains("its network is down");

            now.set(drop.end());
            await().atMost(HighwaterProcess.PATIENCE).until(charger::isConnected);
        }
    }

    @Test
    void shouldEndTheCommandWithTheTimeOverEachLimit() {
        Invocation run = Invocation.of(
                Map.of("HIGHWATER_HTTP_TOKEN", TOKEN),
                "simulate",
                file,
                "--field",
                "--gateway=" + gateway.url(),
                "--http-url=http://127.0.0.1:" + server.port(),
                "--duration=1s");

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out())
                .containsPattern("limitKw +2.\\d kW +8.0 kW +0 +0 +held")
                .contains("The meter of lot:");
    }
}
