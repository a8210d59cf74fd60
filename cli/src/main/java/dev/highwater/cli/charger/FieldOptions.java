package dev.highwater.cli.charger;

import dev.highwater.cli.UsageException;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Whether {@code simulate} has the flaws of the field, and where its meters then report. */
final class FieldOptions {
    @Option(
            names = "--field",
            description = "Give cars, chargers and the voltage the flaws of real ones. A site with a meter also gets"
                    + " a building, and a meter that misbehaves.")
    boolean on;

    @Option(
            names = "--http-url",
            paramLabel = "URL",
            description = "With --field, where meters post their readings (default: http://127.0.0.1:8080).")
    URI server = URI.create("http://127.0.0.1:8080");

    @Option(names = "--http-token", paramLabel = "TOKEN", description = "The token that may write there.")
    @Nullable
    String token;

    void check() {
        if (!on) {
            return;
        }
        if (!String.valueOf(server.getScheme()).matches("https?")
                || server.getHost() == null
                || server.getRawQuery() != null
                || server.getRawFragment() != null) {
            throw new UsageException("--http-url must look like http://127.0.0.1:8080");
        }
        token = token == null ? null : token.strip();
        if (token != null && !token.matches("\\p{Graph}+")) {
            throw new UsageException("--http-token must be printable ASCII, without spaces");
        }
    }
}
