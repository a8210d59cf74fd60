package dev.highwater.cli.charger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.highwater.cli.HighwaterProcess;
import dev.highwater.connectors.ocpp.GatewaySettings;
import dev.highwater.connectors.ocpp.OcppGateway;
import dev.highwater.embedded.EmbeddedCluster;
import dev.highwater.embedded.Ports;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.pseudonym.DriverPseudonyms;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.simulator.ocpp.Car;
import dev.highwater.simulator.ocpp.ChargerNetwork;
import dev.highwater.simulator.ocpp.CircuitAudit;
import dev.highwater.simulator.ocpp.Protocol;
import dev.highwater.simulator.ocpp.VirtualCharger;
import dev.highwater.streams.service.ControllerService;
import dev.highwater.streams.service.ControllerSettings;
import dev.highwater.testkit.TestCluster;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The controller goes away, and then the gateway, while leases run out and new cars arrive. */
class OutageIT {
    private static final Car HUNGRY = Car.wanting(1000);

    private final SiteFile file = SiteFile.parse("""
            id: depot
            timezone: UTC
            limitKw: 100
            chargerDefaults: {volts: 230, phases: 1, maxAmps: 32}
            circuits: [{id: main, amps: 50, circuits: [{id: row, amps: 32}]}]
            chargers:
              - {id: A, circuit: row, lines: [L1]}
              - {id: B, circuit: row, lines: [L1]}
              - {id: C, circuit: row, lines: [L2], connectors: 2}
              - {id: D, circuit: row, phases: 3, lines: [L2, L3, L1]}
              - {id: E, circuit: main}
              - {id: F, circuit: main, lines: [L1]}
            policy: {pacing: {leaseMinutes: 1}}
            """, Path.of("depot.yaml"));

    private final JumpingClock clock = new JumpingClock();

    @TempDir
    Path temp;

    private interface Wait {
        void pass(Duration time) throws InterruptedException;
    }

    @Test
    void shouldHoldEveryCircuitOnTheChargersOwnClocks() throws Exception {
        Cluster cluster = TestCluster.fresh();
        SimpleMeterRegistry meters = new SimpleMeterRegistry();
        DriverPseudonyms pseudonyms = DriverPseudonyms.keptIn(temp);
        GatewaySettings settings = GatewaySettings.onLoopback(0).clock(clock);
        try (Publisher publisher = new Publisher(cluster);
                ControllerService controller = ControllerService.start(cluster, new ControllerSettings(temp), meters);
                OcppGateway gateway = OcppGateway.start(cluster, publisher, pseudonyms, meters, settings)) {
            publisher.publishAndWait(Topics.SITE_CONFIG, file.config());
            play(gateway.url(), controller, gateway, time -> clock.ahead = clock.ahead.plus(time));
        }
    }

    @Test
    @EnabledIfSystemProperty(
            named = "realTime",
            matches = "true",
            disabledReason = "it takes eight minutes; run it with -DrealTime=true")
    void shouldHoldEveryCircuitWhenTheProcessesAreKilled() throws Exception {
        int kafkaPort = Ports.free();
        int registryPort = Ports.free();
        int ocppPort = Ports.free();
        Map<String, String> environment = Map.of(
                "HIGHWATER_BOOTSTRAP_SERVERS",
                "127.0.0.1:" + kafkaPort,
                "HIGHWATER_SCHEMA_REGISTRY",
                "http://127.0.0.1:" + registryPort,
                "HIGHWATER_HTTP_PORT",
                "0",
                "HIGHWATER_OCPP_PORT",
                String.valueOf(ocppPort));
        try (EmbeddedCluster kafka = EmbeddedCluster.start(temp.resolve("kafka"), kafkaPort, registryPort);
                Publisher publisher = new Publisher(kafka.cluster());
                HighwaterProcess controller = run("controller", environment);
                HighwaterProcess gateway = run("gateway", environment)) {
            publisher.publishAndWait(Topics.SITE_CONFIG, file.config());
            URI url = URI.create("ws://127.0.0.1:" + ocppPort + "/ocpp");
            play(url, controller, gateway, time -> Thread.sleep(time.toMillis()));
        }
    }

    private HighwaterProcess run(String role, Map<String, String> environment) throws IOException {
        HighwaterProcess process =
                HighwaterProcess.start(temp, environment, List.of("run", "--roles", role, "--data", role));
        process.awaitRunning();
        return process;
    }

    private void play(URI url, AutoCloseable controller, AutoCloseable gateway, Wait wait) throws Exception {
        try (ChargerNetwork network = new ChargerNetwork(clock, Duration.ofSeconds(10))) {
            List<VirtualCharger> all = new ArrayList<>();
            for (Charger hardware : file.site().chargers()) {
                all.add(network.add(hardware, Protocol.inTurn(all.size()), List.of(url), null));
            }
            VirtualCharger a = all.get(0);
            VirtualCharger c = all.get(2);
            VirtualCharger f = all.get(5);
            until(() -> all.stream()
                    .allMatch(each -> each.profilesAccepted() >= each.hardware().connectors()));
            a.plugIn(1, HUNGRY);
            c.plugIn(1, HUNGRY);
            f.plugIn(1, HUNGRY);
            until(() -> a.drawAmps(1) + f.drawAmps(1) >= 48 && c.drawAmps(1) == 32);
            double leasedAmps = a.drawAmps(1);

            controller.close();
            c.unplug(1);
            c.plugIn(1, HUNGRY);
            all.get(1).plugIn(1, HUNGRY);
            wait.pass(Duration.ofSeconds(20));
            until(() -> all.stream().allMatch(VirtualCharger::isUpToDate));
            gateway.close();
            until(() -> all.stream().noneMatch(VirtualCharger::isConnected));
            c.plugIn(2, HUNGRY);
            all.get(3).plugIn(1, HUNGRY);
            all.get(4).plugIn(1, HUNGRY);
            // An idle port has the longest lease, of five minutes here.
            wait.pass(Duration.ofMinutes(6));

            CircuitAudit audit = CircuitAudit.of(file.site(), all);
            assertThat(audit.allHeld()).as("%s", audit).isTrue();
            assertThat(a.drawAmps(1)).isLessThan(leasedAmps);
            assertThat(all)
                    .as("nobody is stranded")
                    .allSatisfy(each -> assertThat(each.drawAmps(1)).isGreaterThanOrEqualTo(6));
        }
    }

    private static void until(Callable<Boolean> condition) {
        await().atMost(HighwaterProcess.PATIENCE).until(condition);
    }

    private static final class JumpingClock extends Clock {
        volatile Duration ahead = Duration.ZERO;

        @Override
        public Instant instant() {
            return Instant.now().plus(ahead);
        }

        @Override
        public ZoneId getZone() {
            return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
            return this;
        }
    }
}
