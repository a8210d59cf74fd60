package dev.highwater.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.inputs.site.SiteFile;
import dev.highwater.schemas.serde.AvroJson;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReleasedSiteFilesTest {
    /** No key in the files has its default value, so one that is accepted and ignored fails too. */
    @ParameterizedTest
    @MethodSource("dev.highwater.cli.release.Release#all")
    void shouldReadEveryKeyAsTheReleaseDid(Release release) throws IOException {
        for (Path file : release.siteFiles()) {
            assertThat(Json.losses(
                            "config",
                            Json.read(Release.configOf(file)),
                            AvroJson.toTree(SiteFile.read(file).config())))
                    .as("%s of %s", file.getFileName(), release)
                    .isEmpty();
        }
    }
}
