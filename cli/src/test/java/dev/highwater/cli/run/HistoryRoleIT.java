package dev.highwater.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.avro.PastLoad;
import dev.highwater.avro.PastSession;
import dev.highwater.avro.SiteHistory;
import dev.highwater.cli.ClusterOptions;
import dev.highwater.cli.SiteYaml;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Received;
import dev.highwater.schemas.pseudonym.DriverPseudonyms;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.testkit.TestCluster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class HistoryRoleIT {
    @Test
    void shouldPublishRecentHistoryUnderThePseudonymsOfTheGateway(@TempDir Path folder) throws Exception {
        Cluster cluster = TestCluster.fresh(1);
        Instant start = Instant.now().truncatedTo(ChronoUnit.HOURS).minus(Duration.ofDays(2));
        Instant end = start.plus(Duration.ofHours(1));
        Path sessions = Files.writeString(folder.resolve("s.csv"), """
                station,start,end,kwh,rfid
                a,2019-05-01 08:00,2019-05-01 09:00,3,TAG0
                a,%s,%s,5,TAG1
                """.formatted(start, end));
        Path meter = Files.writeString(folder.resolve("m.csv"), "start,end,kw\n%s,%s,40".formatted(start, end));
        RunCommand run = new RunCommand();
        new CommandLine(run)
                .parseArgs(
                        "--bootstrap-servers=" + cluster.bootstrapServers(),
                        "--schema-registry=" + cluster.registryUrl(),
                        "--topic-prefix=" + cluster.prefix(),
                        "--http-port=0",
                        "--sites=" + SiteYaml.write(folder.resolve("office.yaml"), "office", 100),
                        "--history-sessions=" + sessions,
                        "--history-meter=office=" + meter);

        Node.start(run.nodeOptions, folder, List.of(run.siteFiles, run.history)).close();

        String driver = DriverPseudonyms.keptIn(folder).of("TAG1");
        assertThat(Follower.readAll(cluster, Topics.SITE_HISTORY, ClusterOptions.READ_TIMEOUT))
                .extracting(Received::value)
                .containsExactly(
                        new SiteHistory(
                                "office", List.of(new PastSession(start, end, 5.0, driver, null, null)), List.of()),
                        new SiteHistory("office", List.of(), List.of(new PastLoad(start, end, 40.0))));
    }
}
