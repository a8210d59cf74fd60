package dev.highwater.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.javalin.Javalin;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GuardTest {
    private static final String WRITER = "writer-0123456789abcdef";
    private static final String READER = "reader-0123456789abcdef";
    private static final String LOCAL = "Host: localhost:8080";

    private static Javalin open;
    private static Javalin locked;

    @BeforeAll
    static void start() {
        open = serve(Guard.of("127.0.0.1", null, null, List.of("Proxy.Example")));
        locked = serve(Guard.of("127.0.0.1", Token.of(WRITER + "\n"), Token.of(READER), List.of()));
    }

    @AfterAll
    static void stop() {
        open.stop();
        locked.stop();
    }

    @Test
    void shouldRefuseToListenOffLoopbackWithoutAToken() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Guard.of("0.0.0.0", null, null, List.of()))
                .withMessageContaining("HIGHWATER_HTTP_TOKEN");
    }

    @Test
    void shouldRefuseWeakOrEqualTokensWithoutPrintingThem() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Token.of("hunter2"))
                .withMessageNotContaining("hunter2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Guard.of("::1", Token.of(WRITER), Token.of(WRITER), List.of()))
                .withMessageContaining("must differ");
        assertThat(Token.of(WRITER).toString()).doesNotContain(WRITER);
    }

    @ParameterizedTest
    @ValueSource(strings = {"GET /api/v1/thing", "GET /api/v1/thing/", "GET /metrics", "POST /api/v1/thing", "POST /"})
    void shouldAskForAToken(String request) throws IOException {
        assertThat(send(locked, request, LOCAL)).startsWith("HTTP/1.1 401").contains("WWW-Authenticate: Bearer");
        assertThat(send(locked, request, LOCAL, "Authorization: Bearer " + WRITER + "x"))
                .startsWith("HTTP/1.1 401");
    }

    @ParameterizedTest
    @ValueSource(strings = {"//api/v1/thing", "/%61pi/v1/thing", "/health/../api/v1/thing", "/api;x/v1/thing"})
    void shouldNotServeAGuardedRouteUnderAnotherSpelling(String path) throws IOException {
        assertThat(send(locked, "GET " + path, LOCAL)).startsWith("HTTP/1.1 4");
    }

    @Test
    void shouldLeaveHealthAndTheDashboardOpen() throws IOException {
        assertThat(send(locked, "GET /health/live", "Host: pod.example")).startsWith("HTTP/1.1 200");
        assertThat(send(locked, "GET /", LOCAL)).startsWith("HTTP/1.1 200").contains("X-Frame-Options: DENY");
    }

    @Test
    void shouldLetOnlyTheReadWriteTokenWrite() throws IOException {
        String reader = "Authorization: bearer " + READER;
        assertThat(send(locked, "GET /api/v1/thing", LOCAL, reader)).startsWith("HTTP/1.1 200");
        assertThat(send(locked, "POST /api/v1/thing", LOCAL, reader)).startsWith("HTTP/1.1 403");
        assertThat(send(locked, "GET /api/v1/thing", LOCAL, reader, "X-HTTP-Method-Override: POST"))
                .doesNotContain("written");
        assertThat(send(locked, "POST /api/v1/thing", "Host: any.example", "Authorization: Bearer " + WRITER))
                .endsWith("written");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Origin: https://other.example",
                "Origin: http://localhost:3000",
                "Origin: null",
                "Sec-Fetch-Site: cross-site",
                "Sec-Fetch-Site: same-site"
            })
    void shouldNotLetAnotherOriginWriteOnLoopback(String header) throws IOException {
        assertThat(send(open, "POST /api/v1/thing", LOCAL, header)).startsWith("HTTP/1.1 403");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rebound.example:8080", "127.0.0.1.rebound.example", "localhost.rebound.example"})
    void shouldNotAnswerAPageWhoseNameWasPointedAtLoopback(String host) throws IOException {
        assertThat(send(open, "POST /api/v1/thing", "Host: " + host, "Origin: http://" + host))
                .startsWith("HTTP/1.1 403");
        assertThat(send(open, "GET /api/v1/thing", "Host: " + host)).startsWith("HTTP/1.1 403");
    }

    @ParameterizedTest
    @ValueSource(strings = {"localhost:8080", "127.0.0.1:8080", "[::1]:8080", "proxy.example"})
    void shouldLetScriptsAndItsOwnPagesWriteOnLoopback(String host) throws IOException {
        assertThat(send(open, "POST /api/v1/thing", "Host: " + host)).endsWith("written");
        assertThat(send(open, "POST /api/v1/thing", "Host: " + host, "Origin: http://" + host))
                .endsWith("written");
    }

    @Test
    void shouldWordEveryFailureAsAProblemDocument() throws IOException {
        assertThat(send(open, "GET /api/v1/nothing", LOCAL)).contains(Problems.MEDIA_TYPE, "\"status\":404");
        assertThat(send(open, "DELETE /api/v1/thing", LOCAL)).contains("\"status\":405", "Allow: GET, POST");
        assertThat(send(open, "GET /api/v1/broken", LOCAL))
                .contains(Problems.MEDIA_TYPE, "\"status\":500")
                .doesNotContain("inner workings");
    }

    @Test
    void shouldRefuseABodyPastTheLimitWhetherOrNotItsLengthIsAnnounced() throws IOException {
        assertThat(send(open, "POST /api/v1/thing", LOCAL, "Content-Length: 5", "", "12345"))
                .contains("\"status\":413", "limit of 4 bytes");
        assertThat(send(open, "POST /api/v1/thing", LOCAL, "Transfer-Encoding: chunked", "", "5", "12345", "0"))
                .contains("\"status\":413");
    }

    private static Javalin serve(Guard guard) {
        return Javalin.create(config -> {
                    guard.install(config);
                    for (String path : List.of("/", "/health/live", "/metrics", "/api/v1/thing")) {
                        config.routes.get(path, context -> context.result("read"));
                    }
                    config.routes.post("/api/v1/thing", context -> {
                        RequestBody.read(context, 4);
                        context.result("written");
                    });
                    config.routes.get("/api/v1/broken", context -> {
                        throw new IllegalStateException("inner workings");
                    });
                })
                .start("127.0.0.1", 0);
    }

    /** A bare socket, because the JDK's client will not send a Host header of our choosing. */
    private static String send(Javalin server, String request, String... lines) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            String text = request + " HTTP/1.1\r\nConnection: close\r\n" + String.join("\r\n", lines) + "\r\n\r\n";
            socket.getOutputStream().write(text.getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
