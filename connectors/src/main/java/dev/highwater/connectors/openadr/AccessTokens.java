package dev.highwater.connectors.openadr;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gets bearer tokens by OAuth2 client credentials, and renews each before it expires. */
final class AccessTokens {
    private static final double RENEW_AT_SHARE_OF_LIFE = 0.8;

    private final JsonCalls calls;
    private final VenSettings.Credentials credentials;
    private final URI tokenUrl;
    private final InstantSource clock;
    private @Nullable String token;
    private Instant renewAt = Instant.MIN;

    AccessTokens(JsonCalls calls, VenSettings.Credentials credentials, URI tokenUrl, InstantSource clock) {
        this.calls = calls;
        this.credentials = credentials;
        this.tokenUrl = tokenUrl;
        this.clock = clock;
    }

    String current() throws VtnException, InterruptedException {
        return token != null && clock.instant().isBefore(renewAt) ? token : renew();
    }

    String renew() throws VtnException, InterruptedException {
        token = null;
        JsonNode answer = request();
        String granted = EventParser.text(answer, "access_token");
        // The HTTP client would refuse any other header value, quoting it in its exception.
        if (!granted.matches("[!-~]+")) {
            throw new VtnException("the token server's answer has no usable access_token");
        }
        int lifeSeconds = answer.path("expires_in").asInt(0);
        renewAt = lifeSeconds > 0
                ? clock.instant().plusMillis((long) (lifeSeconds * 1000.0 * RENEW_AT_SHARE_OF_LIFE))
                : Instant.MAX;
        token = granted;
        return granted;
    }

    private JsonNode request() throws VtnException, InterruptedException {
        String scope = credentials.scope();
        String form = "grant_type=client_credentials&client_id=%s&client_secret=%s%s"
                .formatted(
                        JsonCalls.encode(credentials.clientId()),
                        JsonCalls.encode(credentials.secret()),
                        scope == null ? "" : "&scope=" + JsonCalls.encode(scope));
        try {
            return calls.call(
                    HttpRequest.newBuilder(tokenUrl)
                            .header("Content-Type", "application/x-www-form-urlencoded")
                            .POST(HttpRequest.BodyPublishers.ofString(form)),
                    List.of(credentials.secret()));
        } catch (VtnException e) {
            // Without its status: a refused token must not pass for a refusal of the call that needed it.
            throw new VtnException("no access token: " + e.getMessage());
        }
    }
}
