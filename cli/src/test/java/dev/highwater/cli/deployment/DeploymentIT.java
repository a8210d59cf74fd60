package dev.highwater.cli.deployment;

import static dev.highwater.cli.HighwaterProcess.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.highwater.cli.Checkout;
import dev.highwater.cli.HighwaterProcess;
import dev.highwater.embedded.Ports;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.testkit.TestCluster;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.kafka.clients.admin.Admin;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Starts the unpacked archive with the commands and variables of the Compose file and the manifests. Only what a
 * container runtime would supply is replaced: host names, mount points, the bind address and the ports.
 */
class DeploymentIT {
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    @TempDir
    static Path scratch;

    private static Dockerfile image;
    private static Path installed;

    private final Cluster cluster = TestCluster.withoutTopics();
    private final List<HighwaterProcess> processes = new ArrayList<>();
    private final int ocppPort = Ports.free();
    private final Map<String, String> addresses = Map.of(
            "kafka:19092", cluster.bootstrapServers(),
            "kafka.example.com:9093", cluster.bootstrapServers(),
            "http://schema-registry:8081", cluster.registryUrl(),
            "https://schema-registry.example.com", cluster.registryUrl(),
            "ws://gateway:9000/ocpp", "ws://127.0.0.1:" + ocppPort + "/ocpp");

    @BeforeAll
    static void unpackArchive() throws IOException {
        image = Dockerfile.read();
        String name =
                ComposeFile.read().services().at("/controller/image").asText().replace(':', '-');
        installed = scratch.resolve(name);
        try (ZipFile archive = ZipFile.builder()
                .setPath(Checkout.ROOT.resolve("cli/target/" + name + ".zip"))
                .get()) {
            for (ZipArchiveEntry entry : Collections.list(archive.getEntries())) {
                if (!entry.isDirectory()) {
                    Path file = entry.resolveIn(scratch);
                    Files.createDirectories(file.getParent());
                    Files.copy(archive.getInputStream(entry), file);
                    assertThat(file.toFile().setExecutable((entry.getUnixMode() & 0100) != 0))
                            .isTrue();
                }
            }
        }
    }

    @AfterEach
    void killWhatIsLeft() {
        processes.forEach(HighwaterProcess::close);
    }

    @Test
    void shouldChargeSimulatedCarsAsComposeStartsIt() throws Exception {
        ComposeFile compose = ComposeFile.read();
        HighwaterProcess controller = start(compose.container("controller"));
        HighwaterProcess gateway = start(compose.container("gateway"));
        for (HighwaterProcess process : List.of(controller, gateway)) {
            String url = process.awaitRunning();
            eventually(
                    () -> assertThat(dockerHealthCheck(url)).as(process.err()).isZero());
            get(url + "/metrics", compose.container("prometheus").environment().get("READ_TOKEN"));
        }
        HighwaterProcess chargers = start(compose.container("chargers"));

        eventually(() -> assertThat(Follower.readAll(cluster, Topics.SETPOINTS, PATIENCE))
                .as(chargers.err())
                .anyMatch(record ->
                        record.value().getSessionId() != null && record.value().getLimitAmps() > 0));
        for (HighwaterProcess process : List.of(chargers, gateway, controller)) {
            assertThat(process.stop()).as(process.out() + process.err()).isZero();
        }
    }

    @Test
    void shouldShowEverySiteOnBothControllersAsTheManifestsStartThem() throws Exception {
        Manifests manifests = Manifests.read();
        Path kafkaSecret = Files.createDirectory(scratch.resolve("kafka-secret"));
        Files.writeString(kafkaSecret.resolve("client.properties"), "security.protocol=PLAINTEXT\n");
        List<HighwaterProcess> controllers = List.of(
                start(manifests.container("highwater-controller", 0, kafkaSecret)),
                start(manifests.container("highwater-controller", 1, kafkaSecret)));
        HighwaterProcess gateway = start(manifests.container("highwater-gateway", 0, kafkaSecret));

        awaitProbes(manifests, "highwater-gateway", gateway);
        for (HighwaterProcess controller : controllers) {
            awaitProbes(manifests, "highwater-controller", controller);
            String snapshot = controller.awaitRunning() + "/api/v1/sites/example/snapshot";
            eventually(() -> get(snapshot, Manifests.SECRET.get("http-read-token")));
        }
        eventually(() -> assertThat(staticMembers())
                .containsExactlyInAnyOrder("highwater-controller-0-1", "highwater-controller-1-1"));
    }

    private HighwaterProcess start(Container container) throws IOException {
        Path data = Files.createTempDirectory(scratch, "data");
        Map<String, String> places = new HashMap<>(addresses);
        places.put("/data", data.toString());
        places.put("/opt/highwater", installed.toString());
        container.mounts().forEach((inside, outside) -> places.put(inside, outside.toString()));

        Map<String, String> environment = new HashMap<>(image.environment());
        environment.putAll(container.environment());
        environment.replaceAll((name, value) -> translate(value, places));
        environment.putAll(Map.of(
                "HIGHWATER_BIND",
                Ports.LOOPBACK,
                "HIGHWATER_HTTP_PORT",
                "0",
                "HIGHWATER_OCPP_PORT",
                String.valueOf(ocppPort),
                "HIGHWATER_TOPIC_PREFIX",
                cluster.prefix()));
        // A killed process would leave its unpacked native libraries in the system's own.
        environment.merge("JAVA_OPTS", " -XX:+IgnoreUnrecognizedVMOptions -Djava.io.tmpdir=" + data, String::concat);
        List<String> arguments = container.arguments().stream()
                .map(word -> translate(word, places))
                .toList();
        // So that a new address in a deployment file fails here, rather than being called.
        assertThat(List.of(environment.values(), arguments))
                .flatMap(words -> words)
                .filteredOn(word -> word.matches(".*(://|:\\d+$).*"))
                .isSubsetOf(addresses.values());

        Path script = Path.of(translate(image.command("ENTRYPOINT").get(0), places));
        HighwaterProcess process = HighwaterProcess.start(script, data, environment, arguments);
        processes.add(process);
        return process;
    }

    private static String translate(String word, Map<String, String> places) {
        return places.entrySet().stream()
                .filter(place -> (word + "/").startsWith(place.getKey() + "/"))
                .map(place -> place.getValue() + word.substring(place.getKey().length()))
                .findFirst()
                .orElse(word);
    }

    private static int dockerHealthCheck(String url) throws IOException, InterruptedException {
        ProcessBuilder check = new ProcessBuilder(image.command("HEALTHCHECK"));
        check.environment()
                .put("HIGHWATER_HTTP_PORT", String.valueOf(URI.create(url).getPort()));
        return check.start().waitFor();
    }

    private static void awaitProbes(Manifests manifests, String workload, HighwaterProcess process) {
        var container = manifests.pods().get(workload).getSpec().getContainers().get(0);
        String url = process.awaitRunning();
        for (var probe :
                List.of(container.getStartupProbe(), container.getLivenessProbe(), container.getReadinessProbe())) {
            eventually(() -> get(url + probe.getHttpGet().getPath(), null));
        }
    }

    private List<String> staticMembers() throws Exception {
        try (Admin admin = cluster.admin()) {
            List<String> groups = admin.listGroups().all().get().stream()
                    .map(group -> group.groupId())
                    .filter(id -> id.startsWith(cluster.prefix()))
                    .toList();
            return admin.describeConsumerGroups(groups).all().get().values().stream()
                    .flatMap(group -> group.members().stream())
                    .flatMap(member -> member.groupInstanceId().stream())
                    .toList();
        }
    }

    private static void get(String url, String token) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url));
        if (token != null) {
            request.header("Authorization", "Bearer " + token);
        }
        HttpResponse<String> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).as("%s: %s", url, response.body()).isEqualTo(200);
    }

    private static void eventually(ThrowingRunnable assertion) {
        await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(500))
                .untilAsserted(assertion);
    }
}
