package dev.highwater.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.cli.ClusterOptions;
import dev.highwater.cli.SiteYaml;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.testkit.TestCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SiteFileWatcherIT {
    private final Cluster cluster = TestCluster.fresh(1);

    @Test
    void shouldPublishOnlyWholeGoodFilesThatChanged(@TempDir Path sites) throws IOException {
        Path office = SiteYaml.write(sites.resolve("office.yaml"), "office", 600);
        SiteYaml.write(sites.resolve(".office.yaml"), "office", 1);
        try (Publisher publisher = new Publisher(cluster)) {
            SiteFileWatcher watcher = new SiteFileWatcher(sites, publisher, Map.of());
            watcher.publishChanges();

            SiteYaml.write(office, "office", 5); // caught half written
            watcher.look();
            SiteYaml.write(office, "office", 55);
            lookTwice(watcher);

            SiteYaml.write(office, "office", "lots");
            SiteYaml.write(sites.resolve("depot.yaml"), "depot", 80);
            lookTwice(watcher);
            assertThat(watcher.problemCount()).isOne();

            Files.delete(office);
            lookTwice(watcher);
            assertThat(watcher.problemCount()).isZero();

            // As after a restart, which must find what it reads back equal to what it reads from the file.
            new SiteFileWatcher(
                            sites, publisher, Follower.latest(cluster, Topics.SITE_CONFIG, ClusterOptions.READ_TIMEOUT))
                    .publishChanges();
        }
        assertThat(published()).containsExactly("office 600.0", "office 55.0", "depot 80.0");
    }

    private static void lookTwice(SiteFileWatcher watcher) {
        watcher.look();
        watcher.look();
    }

    private List<String> published() {
        return Follower.readAll(cluster, Topics.SITE_CONFIG, ClusterOptions.READ_TIMEOUT).stream()
                .map(record -> record.key() + " " + record.value().getLimitKw())
                .toList();
    }
}
