package dev.highwater.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.cli.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What {@code scripts/record-release} has written down about one version. */
record Release(Path directory) {
    static List<Release> all() throws IOException {
        try (Stream<Path> entries = Files.list(Checkout.ROOT.resolve("releases"))) {
            List<Release> all = entries.filter(Files::isDirectory)
                    .sorted()
                    .map(Release::new)
                    .toList();
            assertThat(all).isNotEmpty();
            return all;
        }
    }

    /** The signatures of its public packages. */
    Path api() {
        return directory.resolve("api.jar");
    }

    Path commands() {
        return directory.resolve("commands.txt");
    }

    /** Site files with every key. Beside each is the configuration that the release read from it. */
    List<Path> siteFiles() {
        List<Path> files = Checkout.filesUnder(directory.resolve("site-files")).stream()
                .filter(file -> file.toString().endsWith(".yaml"))
                .toList();
        assertThat(files).isNotEmpty();
        return files;
    }

    static Path configOf(Path siteFile) {
        return siteFile.resolveSibling(siteFile.getFileName().toString().replace(".yaml", ".config.json"));
    }

    /** A request to every route. */
    Path requests() {
        return directory.resolve("requests.txt");
    }

    Path answers() {
        return directory.resolve("answers.txt");
    }

    /** Its data directory at the end of the {@link Morning}. */
    Path data() {
        return directory.resolve("data.tar.gz");
    }

    /** What it showed of that data before it stopped. */
    Path shown() {
        return directory.resolve("shown.json");
    }

    @Override
    public String toString() {
        return directory.getFileName().toString();
    }
}
