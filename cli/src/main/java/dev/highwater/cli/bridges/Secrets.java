package dev.highwater.cli.bridges;

import dev.highwater.cli.UsageException;
import java.net.URI;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;

/** Reads option values that are, or may hold, secrets. No complaint quotes them, as picocli's own would. */
final class Secrets {
    private Secrets() {}

    static URI url(String option, String text) {
        try {
            return new URI(text.strip());
        } catch (URISyntaxException e) {
            throw new UsageException(option + " is not a URL: " + e.getReason());
        }
    }

    /** Without the line break that ends a secret made from a file. */
    static @Nullable String pasted(@Nullable String secret) {
        return secret == null ? null : secret.replaceFirst("[\r\n]+$", "");
    }
}
