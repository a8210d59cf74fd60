package dev.highwater.simulator.ocpp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.highwater.inputs.site.SiteFile;
import dev.highwater.optimizer.site.Site;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class CircuitAuditTest {
    @Test
    void shouldFindAnOverloadOnOneLineAfterItHasPassed() throws IOException {
        Site site = SiteFile.parse("""
                id: lot
                timezone: UTC
                limitKw: 100
                chargerDefaults: {volts: 250, phases: 1, maxAmps: 16}
                circuits: [{id: main, amps: 40, circuits: [{id: branch, amps: 20, otherLoadAmps: 2}]}]
                chargers:
                  - {id: A, circuit: branch, lines: [L1], connectors: 2}
                  - {id: B, circuit: main, lines: [L2]}
                """, Path.of("lot.yaml")).site();
        // A gateway that never answers leaves the chargers unrestricted.
        try (ServerSocket deaf = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
                ChargerNetwork network = new ChargerNetwork(Clock.systemUTC(), Duration.ofSeconds(10))) {
            List<URI> gateway = List.of(URI.create("ws://localhost:" + deaf.getLocalPort() + "/ocpp"));
            VirtualCharger a = network.add(site.charger("A"), Protocol.OCPP_1_6, gateway, null);
            VirtualCharger b = network.add(site.charger("B"), Protocol.OCPP_2_0_1, gateway, null);
            b.plugIn(1, Car.wanting(10));
            a.plugIn(1, Car.wanting(10));
            assertThat(CircuitAudit.of(site, network.chargers()).allHeld()).isTrue();

            a.plugIn(2, Car.wanting(10));
            await().until(() -> a.deliveredKwh(2) > 0);
            a.unplug(2);

            CircuitAudit audit = CircuitAudit.of(site, network.chargers());
            assertThat(audit.allHeld()).isFalse();
            assertThat(audit.peakKw()).isEqualTo(12);
            assertThat(audit.circuits())
                    .containsExactlyInAnyOrder(
                            new CircuitAudit.CircuitPeak("main", 34, 40),
                            new CircuitAudit.CircuitPeak("branch", 34, 20));
        }
    }
}
