package dev.highwater.cli.bridges;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.highwater.avro.DrKind;
import dev.highwater.cli.HighwaterProcess;
import dev.highwater.cli.SiteYaml;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.testkit.TestCluster;
import io.javalin.Javalin;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BridgeRolesIT {
    /** With what an option parser might take for variables. */
    private static final String SECRET = "hunter2-$$-${user.name}-0123";

    private static final String EVENTS = """
            [{"id": "e", "intervalPeriod": {"start": "0001-01-01", "duration": "PT1H"},
              "intervals": [{"id": 0, "payloads": [{"type": "SIMPLE", "values": [2]}]}]}]""";

    @Test
    void shouldGuardWritesAndFollowAUtilityWithSecretsFromTheEnvironment(@TempDir Path directory) throws Exception {
        Cluster cluster = TestCluster.fresh(1);
        SiteYaml.write(Files.createDirectory(directory.resolve("sites")).resolve("a.yaml"), "office", 600);
        Javalin utility = Javalin.create(config -> {
                    config.routes.post(
                            "/auth/token",
                            context -> context.result(
                                    SECRET.equals(context.formParam("client_secret"))
                                            ? "{\"access_token\": \"t\"}"
                                            : "{}"));
                    config.routes.get("/events", context -> context.result(EVENTS));
                })
                .start("127.0.0.1", 0);
        Map<String, String> environment = Map.of(
                "HIGHWATER_BOOTSTRAP_SERVERS",
                cluster.bootstrapServers(),
                "HIGHWATER_SCHEMA_REGISTRY",
                cluster.registryUrl(),
                "HIGHWATER_TOPIC_PREFIX",
                cluster.prefix(),
                "HIGHWATER_HTTP_TOKEN",
                SECRET,
                "HIGHWATER_OPENADR_URL",
                "http://127.0.0.1:" + utility.port(),
                "HIGHWATER_OPENADR_CLIENT_ID",
                "ven",
                "HIGHWATER_OPENADR_CLIENT_SECRET",
                SECRET + "\n");
        String arguments = "run --sites sites --roles ingest,openadr --http-port 0 --log-level debug";
        try (HighwaterProcess run = HighwaterProcess.start(directory, environment, List.of(arguments.split(" ")))) {
            String url = run.awaitRunning();

            assertThat(postReading(url, "some-other-token")).isEqualTo(401);
            assertThat(postReading(url, SECRET)).isEqualTo(202);
            await().atMost(HighwaterProcess.PATIENCE).until(() -> run.err().contains("OpenADR signal"));

            assertThat(Follower.readAll(cluster, Topics.BUILDING_METER, HighwaterProcess.PATIENCE))
                    .hasSize(1);
            assertThat(Follower.readAll(cluster, Topics.DR_SIGNALS, HighwaterProcess.PATIENCE))
                    .extracting(record -> record.value().getKind())
                    .containsExactly(DrKind.LEVEL);
            assertThat(run.stop()).isZero();
            assertThat(run.err()).doesNotContain("hunter2", "ERROR");
        } finally {
            utility.stop();
        }
    }

    private static int postReading(String url, String token) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url + "/api/v1/sites/office/meter-readings"))
                .header("Authorization", "Bearer " + token)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString("{\"powerKw\": 12}", UTF_8))
                .build();
        return HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.discarding())
                .statusCode();
    }
}
