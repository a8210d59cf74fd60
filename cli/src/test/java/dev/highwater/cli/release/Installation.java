package dev.highwater.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.cli.HighwaterProcess;
import dev.highwater.cli.Invocation;
import dev.highwater.embedded.Ports;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** {@code highwater run} on a clock of its own, as its users reach it. */
final class Installation implements AutoCloseable {
    static final String DATA = "highwater-data";

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Map<String, String> environment = new HashMap<>();
    private final Duration shift;
    private final HighwaterProcess process;

    /** Its ports, by the names of their flags. */
    enum Server {
        HTTP,
        OCPP,
        REGISTRY,
        KAFKA;

        private String variable() {
            return "HIGHWATER_" + name() + "_PORT";
        }
    }

    private Installation(Path directory, Instant time, String... options) throws IOException {
        Stream.of(Server.values()).forEach(server -> environment.put(server.variable(), "" + Ports.free()));
        shift = Duration.between(Instant.now(), time);
        environment.put("JAVA_OPTS", ShiftedClock.javaOption(directory, time));
        process = HighwaterProcess.start(
                directory,
                environment,
                Stream.concat(Stream.of("run"), Stream.of(options)).toList());
    }

    /** Returns once it is ready. Its data is in {@link #DATA} under {@code directory}. */
    static Installation start(Path directory, Instant time, String... options) throws IOException {
        Installation installation = new Installation(directory, time, options);
        try {
            installation.process.awaitRunning();
            installation.awaitAnswer("/health/ready", answer -> true);
            return installation;
        } catch (RuntimeException | AssertionError e) {
            installation.close();
            throw e;
        }
    }

    Instant now() {
        return Instant.now().plus(shift);
    }

    URI address(Server server, String path) {
        return URI.create("%s://%s:%s%s"
                .formatted(
                        server == Server.OCPP ? "ws" : "http",
                        Ports.LOOPBACK,
                        environment.get(server.variable()),
                        path));
    }

    HttpResponse<String> send(Server server, String method, String path, String body)
            throws IOException, InterruptedException {
        return client.send(
                HttpRequest.newBuilder(address(server, path))
                        .timeout(HighwaterProcess.PATIENCE)
                        .header(
                                "Content-Type",
                                path.contains("/api/") && method.equals("PUT")
                                        ? "application/yaml"
                                        : "application/json")
                        .method(method, HttpRequest.BodyPublishers.ofString(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    /** A call that must succeed. */
    JsonNode call(String method, String path, String body) throws IOException, InterruptedException {
        HttpResponse<String> answer = send(Server.HTTP, method, path, body);
        assertThat(answer.statusCode() / 100)
                .as("%s %s: %s", method, path, answer.body())
                .isEqualTo(2);
        return Json.parse(answer.body());
    }

    JsonNode awaitAnswer(String path, Predicate<JsonNode> wanted) {
        return Json.parse(await("GET " + path)
                .atMost(HighwaterProcess.PATIENCE)
                .failFast(() -> assertThat(process.isAlive()).as(process.err()).isTrue())
                .until(
                        () -> {
                            HttpResponse<String> answer = send(Server.HTTP, "GET", path, "");
                            return Map.entry(answer.statusCode(), answer.body());
                        },
                        answer -> answer.getKey() == 200 && wanted.test(Json.parse(answer.getValue())))
                .getValue());
    }

    List<JsonNode> tail(String topic) {
        Invocation tail = Invocation.of(environment, "tail", topic, "--no-follow");
        assertThat(tail.status()).as(tail.err()).isZero();
        return tail.out().lines().map(Json::parse).toList();
    }

    String log() {
        return process.err();
    }

    void stop() throws InterruptedException {
        assertThat(process.stop()).as(process.err()).isZero();
    }

    @Override
    public void close() {
        process.close();
    }
}
