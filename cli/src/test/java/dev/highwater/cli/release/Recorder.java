package dev.highwater.cli.release;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.cli.Checkout;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.schemas.serde.AvroJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Writes down a release. {@code scripts/record-release} runs it on that release's jars, in that release's sources. */
public final class Recorder {
    private Recorder() {}

    /** Takes the directories for the schemas, for the rest, and to work in. */
    public static void main(String[] arguments) throws Exception {
        Release release = new Release(Path.of(arguments[1]));
        Path work = Path.of(arguments[2]);
        Schemas.record(Path.of(arguments[0]));
        Files.write(release.api(), PublicClasses.jar());
        Files.write(release.commands(), Commands.lines());
        recordSiteFiles(release);
        recordData(release, work);
        recordAnswers(release, work);
    }

    private static void recordSiteFiles(Release release) throws IOException {
        assertThat(SiteKeys.missingFrom(release.siteFiles()))
                .as("keys to add to a file in %s/site-files", release.directory())
                .isEmpty();
        for (Path file : release.siteFiles()) {
            Json.write(
                    Release.configOf(file), AvroJson.toTree(SiteFile.read(file).config()));
        }
    }

    private static void recordData(Release release, Path work) throws Exception {
        Json.write(release.shown(), Morning.liveThrough(work));
        Path data = work.resolve(Installation.DATA);
        for (Path file : Checkout.filesUnder(data)) {
            // RocksDB's diary, which nothing reads, names the directory that it was written in.
            if (file.getFileName().toString().matches("LOG(\\.old\\.\\d+)?")) {
                Files.delete(file);
            } else {
                assertThat(Files.readString(file, ISO_8859_1).contains(work.toString()))
                        .as("%s names its directory", file)
                        .isFalse();
            }
        }
        Tarball.pack(data, release.data());
    }

    private static void recordAnswers(Release release, Path work) throws Exception {
        Requests requests = Requests.of(release);
        try (Installation installation = Installation.start(work, Morning.REOPENED)) {
            assertThat(requests.missingFrom(installation.call("GET", "/api/v1/openapi.json", "")))
                    .as("routes to add to %s", release.requests())
                    .isEmpty();
            List<String> answers = requests.answersOf(installation);
            assertThat(answers.stream().filter(line -> line.contains(" fails: ")))
                    .isEmpty();
            Files.write(release.answers(), answers);
        }
    }
}
