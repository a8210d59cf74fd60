package dev.highwater.cli.charger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.cli.Checkout;
import dev.highwater.cli.Invocation;
import dev.highwater.connectors.ocpp.GatewaySettings;
import dev.highwater.connectors.ocpp.OcppGateway;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.pseudonym.DriverPseudonyms;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.testkit.TestCluster;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChargerCommandsIT {
    private static final Path QUICKSTART = Checkout.ROOT.resolve("examples/quickstart/site.yaml");

    @Test
    void shouldSimulateChargersThatLogInWithAGeneratedPassword(@TempDir Path temp) throws IOException {
        List<String> made =
                Invocation.of(Map.of(), "charger", "password").out().lines().toList();
        Path site = Files.writeString(
                temp.resolve("site.yaml"),
                Files.readString(QUICKSTART).replace("circuit: supply", "circuit: supply, " + made.get(1)));
        Cluster cluster = TestCluster.fresh();
        try (Publisher publisher = new Publisher(cluster);
                OcppGateway gateway = OcppGateway.start(
                        cluster,
                        publisher,
                        DriverPseudonyms.keptIn(temp),
                        new SimpleMeterRegistry(),
                        GatewaySettings.onLoopback(0))) {
            publisher.publishAndWait(Topics.SITE_CONFIG, SiteFile.read(site).config());

            Invocation run = Invocation.of(
                    Map.of("HIGHWATER_CHARGER_PASSWORD", made.get(0).replace("password: ", "")),
                    "simulate",
                    site,
                    "--gateway=" + gateway.url(),
                    "--stay=1s",
                    "--duration=2s");

            assertThat(run.status()).as(run.err()).isZero();
            // With no controller, the chargers keep the 0 A of their first contact.
            assertThat(run.out()).containsPattern("supply +0.0 A +32.0 A +held").contains("Delivered 0.00 kWh");
            assertThat(Follower.readAll(cluster, Topics.CHARGER_TELEMETRY, Duration.ofMinutes(1)))
                    .filteredOn(record -> record.value().getSessionId() != null)
                    .extracting(record -> record.value().getChargerId())
                    .contains("CP1", "CP2");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "simulate SITE --ocpp-version 2, '1.6, 2.0.1 or mixed'",
        "simulate SITE --gateway http://127.0.0.1/ocpp, --gateway must look like",
        "simulate SITE --stay 0s, --stay must be",
        "simulate SITE --field --http-url ws://127.0.0.1, --http-url must look like",
        "simulate SITE --field --http-token zwölf, --http-token must be",
        "simulate missing.yaml, missing.yaml",
        "run --roles gateway --ocpp-port 0 --http-port 0 --ocpp-keystore SITE, as a PKCS #12 keystore",
        "run --roles gateway --ocpp-port 0 --http-port 0 --ocpp-keystore-password x, also needs --ocpp-keystore",
        "run --roles gateway --ocpp-port 0 --http-port 0 --ocpp-allowed-tags missing.txt, missing.txt",
        "run --roles gateway --ocpp-port 0 --http-port 0 --ocpp-quirks SITE, site.yaml:2"
    })
    void shouldNameWhatIsWrongWithTheOptions(String arguments, String message) {
        Invocation run = Invocation.of(
                Map.of(),
                Stream.of(arguments.split(" ", -1))
                        .map(word -> word.equals("SITE") ? QUICKSTART : word)
                        .toArray());

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }
}
