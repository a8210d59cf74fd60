package dev.highwater.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.avro.DrSignal;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.testkit.TestCluster;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code topics}, {@code site}, {@code dr} and {@code tail} against a real cluster. */
class ClientCommandsIT {
    private final Cluster cluster = TestCluster.withoutTopics();

    @TempDir
    Path sites;

    @BeforeEach
    void createTopicsAndApplyASite() throws IOException {
        assertThat(run("site list").err()).contains("has no topic", "highwater topics create");
        assertThat(succeed("topics create --partitions 1")).contains(cluster.prefix() + "setpoints");
        succeed("site apply " + SiteYaml.write(sites.resolve("a.yaml"), "büro", 600));
    }

    @Test
    void shouldApplyListAndRemoveSites() throws IOException {
        SiteYaml.write(sites.resolve("a.yaml"), "büro", 500);
        SiteYaml.write(sites.resolve("b.yaml"), "depot", "lots");
        assertThat(run("site apply " + sites).status()).isEqualTo(2);
        assertThat(succeed("site list")).containsPattern("büro +America/Los_Angeles +600");

        assertThat(run("site remove buro").err()).contains("did you mean 'büro'?");
        succeed("site remove büro");
        assertThat(succeed("site list")).doesNotContain("büro");
        assertThat(succeed("tail site-config --no-follow --site büro").lines())
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("{\"siteId\":\"büro\""),
                        line -> assertThat(line).startsWith("{\"key\":\"büro\"").endsWith("\"value\":null}"));
    }

    @Test
    void shouldPublishChangeAndCancelASignal() {
        String id = succeed("dr publish --group west --shed 40 --start 2099-07-01T17:00 --for 3h")
                .strip();
        assertThat(latest(id).getStart()).isEqualTo("2099-07-02T00:00:00Z");
        assertThat(latest(id).getEnd()).isEqualTo("2099-07-02T03:00:00Z");

        DrSignal fromAFastClock = DrSignal.newBuilder(latest(id))
                .setIssuedAt(Instant.now().plus(Duration.ofHours(1)))
                .build();
        try (Publisher publisher = new Publisher(cluster)) {
            publisher.publishAndWait(Topics.DR_SIGNALS, fromAFastClock);
        }
        assertThat(run("dr publish --site büro --level 1 --for 1h --id " + id).err())
                .contains("stands for group west");
        succeed("dr publish --group west --charging-cap 0 --for 1h --id " + id);
        assertThat(succeed("dr list")).contains(id, "charging capped at 0 kW");

        succeed("dr cancel " + id);
        assertThat(latest(id).getCancelled()).isTrue();
        assertThat(succeed("dr list")).doesNotContain(id);
        assertThat(succeed("tail dr-signals -n 2")).hasLineCount(2);
    }

    @Test
    void shouldSendNothingThatTheControllerWouldRefuseOrNobodyWouldGet() {
        assertThat(run("dr publish --site büro --site-cap NaN --for 1h").err()).contains("value is NaN");
        assertThat(run("dr publish --site büro --level 4 --for 1h").err()).contains("from 0 to 3");
        assertThat(run("dr publish --group east --level 1 --for 1h").err()).contains("no site is in a group 'east'");
        assertThat(run("dr publish --site büro --level 1 --start 2019-07-01T17:00 --for 1h")
                        .err())
                .contains("not after now");
        assertThat(run("dr cancel nothing").err()).contains("there is no signal");
        assertThat(succeed("tail dr-signals --no-follow")).isEmpty();
    }

    private DrSignal latest(String id) {
        return Follower.latest(cluster, Topics.DR_SIGNALS, ClusterOptions.READ_TIMEOUT)
                .get(id);
    }

    private String succeed(String arguments) {
        Invocation invocation = run(arguments);
        assertThat(invocation.status()).as(invocation.err()).isZero();
        return invocation.out();
    }

    private Invocation run(String arguments) {
        return Invocation.of(
                Map.of(
                        "HIGHWATER_BOOTSTRAP_SERVERS", cluster.bootstrapServers(),
                        "HIGHWATER_SCHEMA_REGISTRY", cluster.registryUrl(),
                        "HIGHWATER_TOPIC_PREFIX", cluster.prefix()),
                (Object[]) arguments.split(" "));
    }
}
