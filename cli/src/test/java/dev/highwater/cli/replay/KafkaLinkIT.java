package dev.highwater.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.highwater.optimizer.event.DriverRequest;
import dev.highwater.optimizer.event.Prices;
import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.site.Site;
import dev.highwater.simulator.backtest.Remarks;
import dev.highwater.simulator.demo.DemoSite;
import dev.highwater.simulator.field.SeededFlaws;
import dev.highwater.simulator.replay.ControlLink;
import dev.highwater.simulator.replay.FieldReplay;
import dev.highwater.simulator.replay.InProcessLink;
import dev.highwater.simulator.replay.Replay;
import dev.highwater.simulator.replay.Scenario;
import dev.highwater.simulator.replay.Visit;
import dev.highwater.testkit.TestCluster;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KafkaLinkIT {
    @Test
    void shouldGiveExactlyTheRepliesOfAControllerInThisProcessEachTimeASiteIsOpened(@TempDir Path stateDir) {
        DemoSite retail = DemoSite.all(1).get(1);
        Scenario day = retail.scenario();
        // Cars arrive just before the DR event, which then holds them back.
        Instant from = DemoSite.START.plus(Duration.ofMinutes(16 * 60 + 45));
        Instant until = from.plus(Duration.ofMinutes(30));
        List<Visit> visits = IntStream.rangeClosed(1, 4)
                .mapToObj(i -> {
                    ConnectorId port = new ConnectorId("bay-" + i, 1);
                    DriverRequest boost = new DriverRequest(port, "stay-" + i, until, 9.0, true, 2.0, true, null);
                    return new Visit("stay-" + i, port, from.plusSeconds(130L * i), until, 9, "driver-" + i, boost);
                })
                .toList();
        List<Scenario.News> news = new ArrayList<>(day.news());
        news.add(new Scenario.News(from, Prices.of(List.of(new Prices.Interval(from, until, 0.5)))));
        Scenario scenario = new Scenario(day.site(), from, until, visits, day.building(), news);
        List<ControlLink.Reply> expected = replies(scenario, new InProcessLink(day.site(), output -> {}));
        assertThat(expected.stream().flatMap(reply -> reply.setpoints().stream()))
                .anyMatch(setpoint -> "heat-wave".equals(setpoint.boundBy()));

        try (ReplayCluster replays =
                new ReplayCluster(TestCluster.fresh(2), stateDir, new SimpleMeterRegistry(), () -> false)) {
            for (int run = 0; run < 2; run++) {
                try (KafkaLink link = replays.open(retail.config(), new Remarks())) {
                    assertThat(replies(scenario, link)).isEqualTo(expected);
                }
            }
        }
    }

    @Test
    void shouldPlayTheFieldAsInThisProcessAndNoticeAControllerThatDecidesOtherwise(@TempDir Path stateDir) {
        DemoSite retail = DemoSite.all(1).get(1);
        Scenario day = retail.scenario();
        Site site = day.site();
        Instant from = DemoSite.START.plus(Duration.ofMinutes(16 * 60 + 50));
        Instant until = from.plus(Duration.ofMinutes(15));
        List<Visit> visits = IntStream.rangeClosed(1, 3)
                .mapToObj(i -> new Visit(
                        "stay-" + i, new ConnectorId("bay-" + i, 1), from.plusSeconds(70L * i), until, 9, null, null))
                .toList();
        Scenario scenario = new Scenario(site, from, until, visits, day.building(), day.news());
        Function<ControlLink, FieldReplay.Result> play =
                link -> FieldReplay.run(scenario, new SeededFlaws(site, 1, from, 500), link, moment -> {});
        FieldReplay.Result expected = play.apply(new InProcessLink(site, output -> {}));
        assertThat(expected.rows()).hasSizeGreaterThan(3);

        try (ReplayCluster replays =
                new ReplayCluster(TestCluster.fresh(2), stateDir, new SimpleMeterRegistry(), () -> false)) {
            Function<Site, FieldReplay.Result> viaKafka = twin -> {
                try (PipelinedLink link = new PipelinedLink(
                        replays.open(retail.config(), new Remarks()), new InProcessLink(twin, output -> {}))) {
                    return play.apply(link);
                }
            };
            assertThat(viaKafka.apply(site)).isEqualTo(expected);
            assertThatThrownBy(() -> viaKafka.apply(
                            site.toBuilder().limitKw(site.limitKw() / 2).build()))
                    .hasMessageContaining("the controller behind Kafka had decided");
        }
    }

    private static List<ControlLink.Reply> replies(Scenario scenario, ControlLink link) {
        List<ControlLink.Reply> replies = new ArrayList<>();
        Replay.run(
                scenario,
                new ControlLink() {
                    @Override
                    public void tell(Instant at, SiteEvent event) {
                        link.tell(at, event);
                    }

                    @Override
                    public Reply step(Instant now) {
                        replies.add(link.step(now));
                        return replies.get(replies.size() - 1);
                    }
                },
                moment -> {});
        return replies;
    }
}
