package dev.highwater.cli.bridges;

import dev.highwater.cli.TimeLength;
import dev.highwater.cli.UsageException;
import dev.highwater.cli.run.Node;
import dev.highwater.cli.run.NodeOptions;
import dev.highwater.cli.run.Role;
import dev.highwater.connectors.bridge.ClientTls;
import dev.highwater.connectors.openadr.OpenAdrVersion;
import dev.highwater.connectors.openadr.Ven;
import dev.highwater.connectors.openadr.VenSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Follows one utility's OpenADR 3 server. */
public final class OpenAdrRole implements Role {
    @Option(
            names = "--openadr-url",
            paramLabel = "URL",
            description = "The utility's OpenADR 3 server (VTN): the address that /events is under.")
    @Nullable
    String url;

    @Option(names = "--openadr-version", paramLabel = "3.0|3.1", description = "Its version (default: ask it).")
    @Nullable
    String version;

    @Option(
            names = "--openadr-client-id",
            paramLabel = "ID",
            description = "The OAuth2 client id; without one, calls carry no token.")
    @Nullable
    String clientId;

    @Option(names = "--openadr-client-secret", paramLabel = "SECRET", description = "The OAuth2 client secret.")
    @Nullable
    String clientSecret;

    @Option(names = "--openadr-scope", paramLabel = "SCOPE", description = "The OAuth2 scope to ask for, if any.")
    @Nullable
    String scope;

    @Option(
            names = "--openadr-token-url",
            paramLabel = "URL",
            description = "Where tokens come from (default: where the server says, or its /auth/token).")
    @Nullable
    String tokenUrl;

    @Option(
            names = "--openadr-ca-file",
            paramLabel = "FILE",
            description = "PEM certificates to trust for the server, in place of Java's own list.")
    @Nullable
    Path caFile;

    @Option(
            names = "--openadr-client-name",
            paramLabel = "NAME",
            description = "This client's name in reports and targets (default: the client id, or highwater).")
    @Nullable
    String clientName;

    @Option(
            names = "--openadr-programs",
            paramLabel = "ID",
            split = ",",
            description = "Follow only these programs (default: all).")
    List<String> programIds = new ArrayList<>();

    @Option(
            names = "--openadr-sites",
            paramLabel = "SITE",
            split = ",",
            description = "Let the server steer and see only these sites (default: all).")
    List<String> siteIds = new ArrayList<>();

    @Option(
            names = "--openadr-emergency-level",
            paramLabel = "1|2|3",
            description = "The DR level for a grid emergency alert (default: only log it).")
    @Nullable
    Integer emergencyLevel;

    @Option(
            names = "--openadr-poll-interval",
            paramLabel = "LENGTH",
            converter = TimeLength.class,
            description = "The pause between polls (default: 30s).")
    Duration pollInterval = Duration.ofSeconds(30);

    @Option(
            names = "--openadr-connection",
            paramLabel = "NAME",
            description = "Keeps this server's signals apart from another's; never change it (default: vtn).")
    String connection = "vtn";

    private @Nullable VenSettings settings;

    @Override
    public String name() {
        return "openadr";
    }

    @Override
    public void check(NodeOptions options) {
        String server = url;
        if (server != null) {
            settings = UsageException.check(() -> settings(server));
        } else if (clientId != null || clientSecret != null || !programIds.isEmpty() || !siteIds.isEmpty()) {
            throw new UsageException("the other --openadr options need --openadr-url");
        }
    }

    @Override
    public void start(Node node) {
        if (settings != null) {
            node.onStop(Ven.start(settings, node.cluster(), node.publisher(), node.meters()));
        }
    }

    private VenSettings settings(String server) {
        return new VenSettings(
                Secrets.url("--openadr-url", server),
                version == null ? null : OpenAdrVersion.of(version),
                credentials(),
                caFile == null ? ClientTls.DEFAULT : ClientTls.DEFAULT.trusting(caFile),
                clientName != null ? clientName : Objects.requireNonNullElse(clientId, "highwater"),
                connection,
                programIds.stream().map(String::strip).toList(),
                Set.copyOf(siteIds.stream().map(String::strip).toList()),
                emergencyLevel,
                pollInterval);
    }

    private VenSettings.@Nullable Credentials credentials() {
        String secret = Secrets.pasted(clientSecret);
        if (clientId == null && secret == null && scope == null && tokenUrl == null) {
            return null;
        }
        if (clientId == null || secret == null) {
            throw new UsageException(
                    "an OpenADR token needs both --openadr-client-id and HIGHWATER_OPENADR_CLIENT_SECRET");
        }
        return new VenSettings.Credentials(
                clientId, secret, scope, tokenUrl == null ? null : Secrets.url("--openadr-token-url", tokenUrl));
    }
}
