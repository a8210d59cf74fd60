package dev.highwater.connectors.openadr;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.highwater.connectors.bridge.ClientTls;
import dev.highwater.connectors.bridge.ForeignText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** HTTP calls bounded in time and size, body included. Redirects are not followed: they would carry credentials off. */
final class JsonCalls {
    static final int MAX_ANSWER_BYTES = 16 << 20;

    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final ObjectReader JSON =
            new JsonMapper().reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private final HttpClient client;

    JsonCalls(ClientTls tls) {
        client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .sslContext(tls.context())
                .build();
    }

    static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    /**
     * The answer's JSON, or a missing node when a successful answer holds none.
     *
     * @param secrets kept out of the exception's message, should the server quote them back
     */
    JsonNode call(HttpRequest.Builder builder, List<String> secrets) throws VtnException, InterruptedException {
        HttpRequest request = builder.setHeader("Accept", "application/json").build();
        URI uri = request.uri();
        String what = "%s %s://%s%s".formatted(request.method(), uri.getScheme(), uri.getAuthority(), uri.getRawPath());
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        CompletableFuture<Void> tooLong = new CompletableFuture<>();
        CompletableFuture<HttpResponse<Void>> answer = client.sendAsync(
                request,
                HttpResponse.BodyHandlers.ofByteArrayConsumer(chunk -> chunk.ifPresent(bytes -> {
                    if (body.size() + bytes.length > MAX_ANSWER_BYTES) {
                        tooLong.complete(null);
                    } else {
                        body.writeBytes(bytes);
                    }
                })));
        try {
            CompletableFuture.anyOf(answer, tooLong).get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
            if (tooLong.isDone()) {
                throw new VtnException("%s answered with over %d bytes".formatted(what, MAX_ANSWER_BYTES));
            }
            int status = answer.get().statusCode();
            JsonNode json = parse(body.toByteArray());
            if (status / 100 != 2) {
                throw new VtnException(status, "%s answered %d%s".formatted(what, status, explanation(json, secrets)));
            }
            return json;
        } catch (ExecutionException e) {
            throw new VtnException("%s failed: %s".formatted(what, hide(String.valueOf(e.getCause()), secrets)));
        } catch (TimeoutException e) {
            throw new VtnException("%s gave no answer within %d s".formatted(what, TIMEOUT.toSeconds()));
        } finally {
            answer.cancel(true);
        }
    }

    private static JsonNode parse(byte[] body) {
        try {
            return JSON.readTree(body);
        } catch (IOException e) {
            return MissingNode.getInstance();
        }
    }

    private static String explanation(JsonNode json, List<String> secrets) {
        StringBuilder words = new StringBuilder();
        for (String field : List.of("error", "error_description", "title", "detail")) {
            if (json.path(field).isTextual()) {
                words.append(": ").append(json.path(field).asText());
            }
        }
        return hide(words.toString(), secrets);
    }

    private static String hide(String text, List<String> secrets) {
        String hidden = text;
        for (String secret : secrets) {
            if (!secret.isEmpty()) {
                hidden = hidden.replace(secret, "***").replace(encode(secret), "***");
            }
        }
        return ForeignText.line(hidden);
    }
}
