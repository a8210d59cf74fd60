package dev.highwater.cli.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.highwater.cli.Checkout;
import dev.highwater.cli.HighwaterProcess;
import dev.highwater.embedded.Ports;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.testkit.TestCluster;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two controllers share the sites. The first has every role, so it also has every route and every meter. */
class TwoReplicasIT {
    private static final List<String> SITES =
            IntStream.range(0, 8).mapToObj(n -> "site-" + n).toList();
    private static final Pattern SELECTOR =
            Pattern.compile("\\b((?:highwater|jvm|process|system|kafka)_\\w+)(?:\\{([^}]*)})?");
    private static final Pattern LABEL_MATCHER = Pattern.compile("(\\w+)=~?\"([^\"]*)\"");
    private static final int OCPP_PORT = Ports.free();

    private static HttpServer unhelpfulPeer;
    private static Replica first;
    private static Replica second;

    @BeforeAll
    static void start(@TempDir Path directory) throws Exception {
        unhelpfulPeer = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        unhelpfulPeer.createContext("/", exchange -> exchange.sendResponseHeaders(503, -1));
        unhelpfulPeer.start();
        String peer = Ports.LOOPBACK + ":" + unhelpfulPeer.getAddress().getPort();
        Cluster cluster = TestCluster.fresh(2);
        first = new Replica(
                cluster,
                directory.resolve("first"),
                role -> true,
                Map.of(
                        "HIGHWATER_SITES",
                        Files.createDirectory(directory.resolve("sites")).toString(),
                        "HIGHWATER_OCPP_PORT",
                        String.valueOf(OCPP_PORT),
                        "HIGHWATER_MQTT_URL",
                        "mqtt://" + peer,
                        "HIGHWATER_OPENADR_URL",
                        "http://" + peer));
        second = new Replica(cluster, directory.resolve("second"), Set.of("controller", "api")::contains, Map.of());
        first.awaitReady();
        second.awaitReady();
        for (String site : SITES) {
            assertThat(first.send("PUT", "/api/v1/sites/" + site + "/config", Lots.yaml(site))
                            .statusCode())
                    .isEqualTo(201);
        }
        await().atMost(HighwaterProcess.PATIENCE).untilAsserted(() -> {
            assertThat(List.of(controlled(first), controlled(second))).doesNotContain(0.0);
            assertThat(controlled(first) + controlled(second)).isEqualTo(SITES.size());
        });
    }

    @AfterAll
    static void stop() {
        unhelpfulPeer.stop(0);
        second.close();
        first.close();
    }

    @Test
    void shouldShowAllSitesOnEachReplicaThoughItControlsOnlySome() throws Exception {
        for (Replica replica : List.of(first, second)) {
            JsonNode fleet = replica.awaitAnswer(
                    "/api/v1/sites", sites -> sites.findValues("loadKw").size() == SITES.size());
            assertThat(fleet.findValuesAsText("siteId")).containsExactlyInAnyOrderElementsOf(SITES);
            for (String site : SITES) {
                assertThat(replica.get("/api/v1/sites/" + site + "/snapshot")
                                .get("limitKw")
                                .asDouble())
                        .isEqualTo(100);
            }
        }
    }

    @Test
    void shouldDocumentEveryRouteAndServeEveryDocumentedOne() throws Exception {
        List<String> documented = new ArrayList<>();
        first.get("/api/v1/openapi.json")
                .get("paths")
                .forEachEntry((path, operations) -> operations
                        .fieldNames()
                        .forEachRemaining(method -> documented.add(method.toUpperCase(Locale.ROOT) + " " + path)));

        assertThat(first.routes)
                .filteredOn(route -> !route.startsWith("HEAD "))
                .containsExactlyInAnyOrderElementsOf(documented);
    }

    @Test
    void shouldHaveEverySeriesThatTheAlertRulesAndGrafanaAskFor() throws Exception {
        URI gateway = URI.create("ws://" + Ports.LOOPBACK + ":" + OCPP_PORT + "/ocpp/stranger");
        assertThatThrownBy(() -> HttpClient.newHttpClient()
                        .newWebSocketBuilder()
                        .subprotocols("ocpp1.6")
                        .buildAsync(gateway, new WebSocket.Listener() {})
                        .join())
                .hasCauseInstanceOf(WebSocketHandshakeException.class);
        List<String> series = series(first);

        for (String file : List.of("deploy/prometheus/alerts.yml", "deploy/grafana/highwater.json")) {
            String text = Files.readString(Checkout.ROOT.resolve(file))
                    .replace("\\\"", "\"")
                    .replaceAll("(?m)^#.*", "");
            assertThat(SELECTOR.matcher(text).results().toList())
                    .isNotEmpty()
                    .allSatisfy(selector -> assertSelects(selector, series));
        }
    }

    @Test
    void shouldKeepNamesOutOfLabelsAndReadKafkaStreamsOwnFigures() throws Exception {
        assertThat(series(first))
                .hasSizeLessThan(400)
                .noneMatch(line -> line.matches(".*(site-\\d|stranger|\\p{XDigit}{8}-\\p{XDigit}{4}).*"));
        await().atMost(HighwaterProcess.PATIENCE)
                .untilAsserted(() -> assertThat(series(first))
                        .contains(
                                "highwater_streams_state{state=\"running\"} 1.0",
                                "highwater_fleet_sites{condition=\"ok\"} 8.0")
                        .filteredOn(line -> line.startsWith("highwater_streams_"))
                        .noneMatch(line -> line.endsWith(" NaN") && !line.contains("punctuate"))
                        .noneMatch(line -> line.matches(".*_(processed|commits|rebalances)_total 0\\.0")));
    }

    /** The name exists, and so does each value that a label is asked to have. Prometheus itself adds {@code job}. */
    private static void assertSelects(MatchResult selector, List<String> series) {
        List<String> named = series.stream()
                .filter(line -> line.matches(selector.group(1) + "[{ ].*"))
                .toList();
        assertThat(named).as(selector.group()).isNotEmpty();
        LABEL_MATCHER
                .matcher(String.valueOf(selector.group(2)))
                .results()
                .filter(label -> !label.group(1).equals("job"))
                .forEach(label -> assertThat(label.group(2).split("\\|", -1))
                        .allSatisfy(value -> assertThat(named)
                                .anyMatch(line -> line.contains(label.group(1) + "=\"" + value + "\""))));
    }

    private static List<String> series(Replica replica) throws Exception {
        return replica.send("GET", "/metrics", "")
                .body()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .toList();
    }

    private static double controlled(Replica replica) {
        return replica.node.meters().get("highwater.controller.sites").gauge().value();
    }
}
