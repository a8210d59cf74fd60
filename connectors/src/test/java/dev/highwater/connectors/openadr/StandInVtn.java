package dev.highwater.connectors.openadr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.connectors.bridge.ClientTls;
import io.javalin.Javalin;
import io.javalin.http.Context;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;

/** The part of a utility's server that a client meets, on loopback. */
final class StandInVtn implements AutoCloseable {
    static final String SECRET = "s3cret &=+%/ü";
    static final VenSettings.Credentials CREDENTIALS = new VenSettings.Credentials("ven-1", SECRET, null, null);

    final Map<String, ObjectNode> events = new ConcurrentSkipListMap<>();
    final List<JsonNode> reports = new CopyOnWriteArrayList<>();
    final AtomicInteger tokensIssued = new AtomicInteger();
    final ObjectNode program = stamped(Events.json("{programName: 'test', objectType: 'PROGRAM'}"), "p1");

    /** Sees each request first, and returns true if it has answered it. */
    volatile Predicate<Context> interference = context -> false;

    /** Sees each answer before it is sent. */
    volatile Consumer<Context> afterwards = context -> {};

    private final OpenAdrVersion version;
    private final Javalin server;
    private final String scheme;

    StandInVtn(OpenAdrVersion version) {
        this(version, null);
    }

    StandInVtn(OpenAdrVersion version, ClientTls identity) {
        this.version = version;
        scheme = identity == null ? "http" : "https";
        server = Javalin.create(config -> {
                    config.jetty.addConnector((jetty, http) -> {
                        SslContextFactory.Server tls = identity == null ? null : new SslContextFactory.Server();
                        if (tls != null) {
                            tls.setSslContext(identity.context());
                        }
                        ServerConnector connector = new ServerConnector(jetty, tls);
                        connector.setHost("127.0.0.1");
                        return connector;
                    });
                    config.routes.get("/oadr/*", this::serve);
                    config.routes.post("/oadr/*", this::serve);
                })
                .start();
    }

    URI url() {
        return URI.create(scheme + "://127.0.0.1:" + server.port() + "/oadr/");
    }

    void put(ObjectNode event) {
        events.put(event.path("id").asText(), event);
    }

    void revokeToken() {
        tokensIssued.incrementAndGet();
    }

    private void serve(Context context) {
        if (!interference.test(context)) {
            answer(context, context.method() + " " + context.path().substring("/oadr".length()));
        }
        afterwards.accept(context);
    }

    private void answer(Context context, String call) {
        boolean v31 = version == OpenAdrVersion.V3_1;
        if (call.equals("GET /auth/server") && v31) {
            send(context, 200, Events.json("{tokenURL: '%sissuer/token'}".formatted(url())));
        } else if (call.equals(v31 ? "POST /issuer/token" : "POST /auth/token")) {
            issueToken(context);
        } else if (!("Bearer token-" + tokensIssued).equals(context.header("Authorization"))) {
            send(context, v31 ? 401 : 403, Events.json("{title: 'Not allowed'}"));
        } else if (call.equals("GET /events")) {
            page(context, events.values().stream().flatMap(event -> visible(event, context)));
        } else if (call.equals("GET /programs/p1")) {
            send(context, 200, program);
        } else if (call.equals("GET /reports")) {
            page(
                    context,
                    reports.stream()
                            .filter(report -> report.path("eventID").asText().equals(context.queryParam("eventID"))));
        } else if (call.equals("POST /reports")) {
            ObjectNode report =
                    stamped(Events.json(context.body()), "r" + reports.size()).put("objectType", "REPORT");
            reports.add(v31 ? report.put("clientID", "ven-1") : report);
            send(context, 201, report);
        } else {
            send(context, 404, Events.json("{title: 'Not Found', status: 404}"));
        }
    }

    private void issueToken(Context context) {
        if ("client_credentials".equals(context.formParam("grant_type"))
                && SECRET.equals(context.formParam("client_secret"))) {
            String token = "{access_token: 'token-%d', token_type: 'Bearer', expires_in: 3600}";
            send(context, 200, Events.json(token.formatted(tokensIssued.incrementAndGet())));
        } else {
            // As careless servers do, it quotes what it was sent.
            String quoted = context.formParam("client_secret") + " in " + context.body();
            send(context, 400, Events.json("{error: 'invalid_client'}").put("error_description", quoted));
        }
    }

    /** In 3.1 a targeted event is shown only to a request for one of its targets, and with that target alone. */
    private Stream<JsonNode> visible(ObjectNode event, Context context) {
        String programId = context.queryParam("programID");
        if (programId != null && !programId.equals(event.path("programID").asText())) {
            return Stream.of();
        }
        List<String> asked = context.queryParams("targets");
        if (version == OpenAdrVersion.V3_0
                || (asked.isEmpty() && event.path("targets").isEmpty())) {
            return Stream.of(event);
        }
        ObjectNode shown = event.deepCopy();
        ArrayNode targets = shown.putArray("targets");
        event.path("targets")
                .valueStream()
                .filter(target -> asked.contains(target.asText()))
                .forEach(targets::add);
        return targets.isEmpty() ? Stream.of() : Stream.of(shown);
    }

    private static void page(Context context, Stream<JsonNode> all) {
        ArrayNode page = JsonNodeFactory.instance.arrayNode();
        all.skip(Integer.parseInt(context.queryParam("skip")))
                .limit(Math.min(50, Integer.parseInt(context.queryParam("limit"))))
                .forEach(page::add);
        send(context, 200, page);
    }

    private static ObjectNode stamped(ObjectNode object, String id) {
        String time = Events.at("08:00").toString();
        return object.put("id", id).put("createdDateTime", time).put("modificationDateTime", time);
    }

    static boolean send(Context context, int status, Object body) {
        context.status(status).contentType("application/json").result(body.toString());
        return true;
    }

    @Override
    public void close() {
        server.stop();
    }
}
