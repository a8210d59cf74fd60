package dev.highwater.cli.charger;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.inputs.text.Words;
import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.simulator.ocpp.ChargerNetwork;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Posts one site's meter readings to the ingest route, one at a time. As with a real meter, one that fails is lost. */
final class MeterPoster {
    private static final Logger LOG = LoggerFactory.getLogger(MeterPoster.class);
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final HttpClient http;
    private final URI route;
    private final @Nullable String token;
    private CompletableFuture<?> last = CompletableFuture.completedFuture(null);
    private int accepted;
    private int lost;
    private @Nullable String firstTrouble;

    MeterPoster(HttpClient http, URI server, @Nullable String token, String siteId) {
        this.http = http;
        this.token = token;
        URI sites = URI.create(server.toString().replaceFirst("/$", "") + "/api/v1/sites");
        route = ChargerNetwork.append(ChargerNetwork.append(sites, siteId), "meter-readings");
    }

    /** Does not wait. */
    void post(MeterReading reading) {
        ObjectNode body = JSON.createObjectNode()
                .put("time", reading.deviceTime().toString())
                .put("powerKw", reading.powerKw());
        if (!reading.lineAmps().isEmpty()) {
            reading.lineAmps().forEach(body.putArray("lineAmps")::add);
        }
        HttpRequest.Builder request = HttpRequest.newBuilder(route)
                .timeout(TIMEOUT)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body.toString()));
        if (token != null) {
            request.header("Authorization", "Bearer " + token);
        }
        last = last.thenCompose(done -> http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()))
                .handle((response, failure) -> {
                    count(
                            failure != null
                                    ? describe(failure)
                                    : response.statusCode() == 202 ? null : describe(response));
                    return null;
                });
    }

    boolean isIdle() {
        return last.isDone();
    }

    /** Readings were posted, and not one got through. */
    synchronized boolean isCutOff() {
        return accepted == 0 && lost > 0;
    }

    synchronized String summary() {
        return Words.count(accepted, "reading") + " taken"
                + (lost == 0 ? "" : ", %s not; the first: %s".formatted(lost, firstTrouble));
    }

    private synchronized void count(@Nullable String trouble) {
        accepted += trouble == null ? 1 : 0;
        lost += trouble == null ? 0 : 1;
        if (trouble != null && firstTrouble == null) {
            firstTrouble = trouble;
            LOG.warn("{} did not take a meter reading: {}", route.getPath(), trouble);
        }
    }

    private static String describe(Throwable failure) {
        Throwable cause = failure.getCause() == null ? failure : failure.getCause();
        return cause instanceof ConnectException ? "nothing listens at that address" : cause.toString();
    }

    private static String describe(HttpResponse<String> response) {
        String detail;
        try {
            detail = JSON.readTree(response.body()).path("detail").asText();
        } catch (JsonProcessingException notAProblemDocument) {
            detail = "";
        }
        return Words.printable("HTTP " + response.statusCode() + (detail.isEmpty() ? "" : ", " + detail));
    }
}
