package dev.highwater.connectors.openadr;

import dev.highwater.connectors.bridge.ClientTls;
import dev.highwater.http.Loopback;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How to reach one utility's server (VTN), and for whom.
 *
 * @param url the base that {@code /events} is under
 * @param version null to ask the server
 * @param credentials null to call without a token
 * @param clientName this client's name in reports, and a target that means all its sites
 * @param connection tells this server's signals and state from another's; changing it orphans them
 * @param programIds empty for all
 * @param siteIds the sites that this server may steer; empty for all
 * @param emergencyLevel the DR level that a grid emergency stands for; null to only log the alert
 */
public record VenSettings(
        URI url,
        @Nullable OpenAdrVersion version,
        @Nullable Credentials credentials,
        ClientTls tls,
        String clientName,
        String connection,
        List<String> programIds,
        Set<String> siteIds,
        @Nullable Integer emergencyLevel,
        Duration pollInterval) {

    /**
     * OAuth2 client credentials.
     *
     * @param tokenUrl null to ask the server
     */
    public record Credentials(
            String clientId,
            String secret,
            @Nullable String scope,
            @Nullable URI tokenUrl) {
        public Credentials {
            if (tokenUrl != null) {
                requireSafe("the OpenADR token URL", tokenUrl);
            }
        }

        @Override
        public String toString() {
            return "Credentials[clientId=" + clientId + "]";
        }
    }

    public VenSettings {
        programIds = List.copyOf(programIds);
        siteIds = Set.copyOf(siteIds);
        requireSafe("the OpenADR URL", url);
        require(url.getRawQuery() == null && url.getRawFragment() == null, "the OpenADR URL must end with its path");
        require(
                !clientName.isBlank() && clientName.length() <= 128,
                "the OpenADR client name must have 1 to 128 characters");
        require(
                connection.matches("[A-Za-z0-9_-]{1,32}"),
                "the OpenADR connection's name must have 1 to 32 letters, digits, '-' or '_'");
        require(
                emergencyLevel == null || (emergencyLevel >= 1 && emergencyLevel <= 3),
                "the OpenADR emergency level is %s; it must be 1, 2 or 3".formatted(emergencyLevel));
        require(pollInterval.toSeconds() >= 1, "OpenADR polls must be at least a second apart");
    }

    static void requireSafe(String what, URI url) {
        require(url.getHost() != null, what + " must look like https://vtn.example/openadr3");
        require(url.getRawUserInfo() == null, what + " must not hold a user or password; use the client id and secret");
        boolean local = "http".equalsIgnoreCase(url.getScheme()) && Loopback.isNamedBy(url.getHost());
        require(
                local || "https".equalsIgnoreCase(url.getScheme()),
                "%s must use https; only a server on this machine may use http".formatted(what));
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }
}
