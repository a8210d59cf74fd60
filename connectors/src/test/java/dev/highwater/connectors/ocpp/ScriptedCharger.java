package dev.highwater.connectors.ocpp;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** A charger on a real socket that says exactly what a test tells it to. Its JSON may use 'single quotes' and bare keys. */
final class ScriptedCharger implements WebSocket.Listener {
    static final String ACCEPTED = "{status:'Accepted'}";
    static final String REJECTED = "{status:'Rejected'}";
    static final String SILENCE = "silence";
    static final String NOT_IMPLEMENTED = "error";
    static final String INTERNAL_ERROR = "crash";

    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
            .build();

    /** Every frame from the gateway, in order. */
    final List<JsonNode> frames = new CopyOnWriteArrayList<>();

    final CompletableFuture<Integer> closed = new CompletableFuture<>();
    HttpClient http = HTTP;

    private final Map<String, Function<JsonNode, String>> handlers = new ConcurrentHashMap<>();
    private final Map<String, CompletableFuture<JsonNode>> replies = new ConcurrentHashMap<>();
    private final AtomicInteger ids = new AtomicInteger();
    private final StringBuilder text = new StringBuilder();
    private final CompletableFuture<WebSocket> socket = new CompletableFuture<>();
    private CompletableFuture<WebSocket> written = socket;

    ScriptedCharger() {
        answering("SetChargingProfile", ACCEPTED);
    }

    static JsonNode json(String lenient) {
        try {
            return JSON.readTree(lenient);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(e);
        }
    }

    ScriptedCharger answering(String action, String answer) {
        return answering(action, payload -> answer);
    }

    ScriptedCharger answering(String action, Function<JsonNode, String> answer) {
        handlers.put(action, answer);
        return this;
    }

    ScriptedCharger connect(URI url, UnaryOperator<WebSocket.Builder> handshake) {
        socket.complete(handshake
                .apply(http.newWebSocketBuilder())
                .buildAsync(url, this)
                .join());
        return this;
    }

    String subprotocol() {
        return socket.join().getSubprotocol();
    }

    void disconnect() {
        socket.thenAccept(WebSocket::abort).getNow(null);
    }

    /** The payload of the result. */
    JsonNode call(String action, String payload) {
        JsonNode frame = send(action, payload).join();
        if (frame.path(0).asInt() != 3) {
            throw new AssertionError(action + " got " + frame);
        }
        return frame.path(2);
    }

    /** The whole frame of the reply. */
    CompletableFuture<JsonNode> send(String action, String payload) {
        String id = "c" + ids.incrementAndGet();
        return exchange(
                id, json("[2,'" + id + "','" + action + "'," + payload + "]").toString());
    }

    CompletableFuture<JsonNode> exchange(String id, String frame) {
        CompletableFuture<JsonNode> reply = new CompletableFuture<JsonNode>().orTimeout(30, TimeUnit.SECONDS);
        replies.put(id, reply);
        write(frame);
        return reply;
    }

    synchronized void write(String frame) {
        written = written.thenCompose(open -> open.sendText(frame, true));
    }

    /** Answers the latest call of this action, which was met with silence. */
    void answerLate(String action, String answer) {
        List<JsonNode> calls = calls(action);
        reply(calls.get(calls.size() - 1), answer);
    }

    List<JsonNode> received(String action) {
        return calls(action).stream().map(frame -> frame.path(3)).toList();
    }

    List<String> actions() {
        return frames.stream()
                .filter(frame -> frame.path(0).asInt() == 2)
                .map(frame -> frame.path(2).asText())
                .toList();
    }

    List<SentProfile> profiles() {
        return received("SetChargingProfile").stream().map(SentProfile::new).toList();
    }

    SentProfile lastProfile() {
        List<SentProfile> all = profiles();
        return all.get(all.size() - 1);
    }

    /** Of the latest transaction profile; an empty request before the first. */
    SentProfile carProfile() {
        return profiles().stream()
                .filter(each -> !each.isDefault())
                .reduce(new SentProfile(json("{}")), (earlier, later) -> later);
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
        text.append(part);
        if (last) {
            JsonNode frame = json(text.toString());
            text.setLength(0);
            if (frame.path(0).asInt() == 2) {
                String answer = handlers.getOrDefault(frame.path(2).asText(), payload -> NOT_IMPLEMENTED)
                        .apply(frame.path(3));
                frames.add(frame);
                reply(frame, answer);
            } else {
                frames.add(frame);
                replies.getOrDefault(frame.path(1).asText(), new CompletableFuture<>())
                        .complete(frame);
            }
        }
        from.request(1);
        return null;
    }

    @Override
    public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
        closed.complete(status);
        return null;
    }

    @Override
    public void onError(WebSocket from, Throwable error) {
        closed.complete(1006);
    }

    private List<JsonNode> calls(String action) {
        return frames.stream()
                .filter(frame ->
                        frame.path(0).asInt() == 2 && frame.path(2).asText().equals(action))
                .toList();
    }

    private void reply(JsonNode call, String answer) {
        if (answer.equals(NOT_IMPLEMENTED)) {
            write("[4," + call.path(1) + ",\"NotImplemented\",\"\",{}]");
        } else if (answer.equals(INTERNAL_ERROR)) {
            write("[4," + call.path(1) + ",\"InternalError\",\"\",{}]");
        } else if (!answer.equals(SILENCE)) {
            write("[3," + call.path(1) + "," + json(answer) + "]");
        }
    }
}
