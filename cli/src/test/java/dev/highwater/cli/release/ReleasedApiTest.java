package dev.highwater.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A program written against a release's public packages still compiles, and still links. */
class ReleasedApiTest {
    @ParameterizedTest
    @MethodSource("dev.highwater.cli.release.Release#all")
    void shouldKeepSourceAndBinaryCompatibility(Release release, @TempDir Path directory) throws IOException {
        Path today = Files.write(directory.resolve("api.jar"), PublicClasses.jar());

        assertThat(ApiBreaks.between(release.api(), today))
                .as("changes that break programs written against %s", release)
                .isEmpty();
    }
}
