package dev.highwater.simulator.ocpp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Opens one charger's WebSocket, to the next of its gateways each time. */
final class Dialer {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final HttpClient http;
    private final List<URI> gateways;
    private final String chargerId;
    private final @Nullable String password;
    private final Protocol protocol;
    private int dialled;

    Dialer(HttpClient http, List<URI> gateways, String chargerId, @Nullable String password, Protocol protocol) {
        if (gateways.isEmpty()) {
            throw new IllegalArgumentException("a charger needs at least one gateway");
        }
        this.http = http;
        this.gateways = List.copyOf(gateways);
        this.chargerId = chargerId;
        this.password = password;
        this.protocol = protocol;
    }

    CompletableFuture<WebSocket> dial(WebSocket.Listener listener) {
        WebSocket.Builder builder =
                http.newWebSocketBuilder().subprotocols(protocol.subprotocol).connectTimeout(TIMEOUT);
        if (password != null) {
            byte[] credentials = (chargerId + ":" + password).getBytes(UTF_8);
            builder.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
        }
        URI gateway = gateways.get(dialled++ % gateways.size());
        return builder.buildAsync(ChargerNetwork.append(gateway, chargerId), listener);
    }
}
