package dev.highwater.cli.site;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.cli.Checkout;
import dev.highwater.cli.Invocation;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.optimizer.site.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SiteInitCommandTest {
    @Test
    void shouldWriteAFileThatLoadsFromItsOwnFolderAndNeverOverwriteOne(@TempDir Path folder) throws IOException {
        Path tariff = Files.writeString(folder.resolve("rate.json"), "{\"flatdemandstructure\": [[{\"rate\": 12}]]}");
        Path file = folder.resolve("sites/depot.yaml");
        Object[] command = {
            "site",
            "init",
            "--sessions",
            Checkout.ROOT.resolve("examples/workplace/sessions.csv"),
            "--timezone=America/Denver",
            "--limit-kw=140",
            "--tariff",
            tariff,
            "--out",
            file
        };

        assertThat(Invocation.of(Map.of(), command).status()).isZero();

        Site site = SiteFile.read(file).site();
        assertThat(site.id()).isEqualTo("depot");
        assertThat(site.limitKw()).isEqualTo(140);
        assertThat(site.chargers()).hasSize(11);
        assertThat(site.charger("yard-1").connectors()).isEqualTo(2);
        assertThat(site.tariff().demand().flatByMonth().get(0).cost(1)).isEqualTo(12);

        Files.writeString(file, "edited");
        assertThat(Invocation.of(Map.of(), command).status()).isEqualTo(2);
        assertThat(file).hasContent("edited");
    }
}
