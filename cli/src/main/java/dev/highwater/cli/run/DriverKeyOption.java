package dev.highwater.cli.run;

import dev.highwater.cli.UsageException;
import dev.highwater.schemas.pseudonym.DriverPseudonyms;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The key of drivers' pseudonyms. One instance is the mixin, and is handed to each role that sees tags. */
public final class DriverKeyOption {
    @Option(
            names = "--driver-key",
            paramLabel = "KEY",
            description =
                    "The secret that drivers' tags are hashed with; the same in every process (default: one made in --data).")
    @Nullable
    String key;

    public void check() {
        String given = key;
        if (given != null) {
            UsageException.check(() -> DriverPseudonyms.keyedBy(given));
        }
    }

    public DriverPseudonyms pseudonyms(Node node) throws IOException {
        return key == null ? DriverPseudonyms.keptIn(node.dataDir()) : DriverPseudonyms.keyedBy(key);
    }
}
