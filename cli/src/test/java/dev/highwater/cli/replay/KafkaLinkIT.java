package dev.highwater.cli.replay;

import java.util.ArrayList;
import dev.highwater.simulator.replay.ControlLink;
import dev.highwater.simulator.demo.DemoSite;
import java.time.Duration;
import dev.highwater.simulator.replay.InProcessLink;
import java.time.Instant;
import java.util.List;
import java.nio.file.Path;
import dev.highwater.simulator.replay.Replay;
import dev.highwater.simulator.replay.Scenario;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.Test;
import dev.highwater.testkit.TestCluster;
import dev.highwater.simulator.replay.Visit;
import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.simulator.backtest.Remarks;

class KafkaLinkIT {
    @Test
    void shouldGiveExactlyTheRepliesOfAControllerInThisProcessEachTimeASiteIsOpened(@TempDir Path stateDir) {
        DemoSite retail = DemoSite.all(1).get(1);
        Scenario day = retail.scenario();
        // The cars that arrive in the hour before the DR event, which then holds them back.
        Instant from = DemoSite.START.plus(Duration.ofHours(16));
        Instant until = from.plus(Duration.ofMinutes(80));
        List<Visit> visits = day.visits().stream()
                .filter(visit -> visit.arrival().isAfter(from) && visit.arrival().isBefore(until))
                .map(visit -> new Visit(visit.id(), visit.connector(), visit.arrival(), until, visit.energyKwh(), visit.driverId(), null))
                .toList();
        Scenario scenario = new Scenario(day.site(), from, until, visits, day.building(), day.news());
        List<ControlLink.Reply> expected = replies(scenario, new InProcessLink(day.site(), output -> {}));
        assertThat(expected.stream().flatMap(reply -> reply.setpoints().stream())).anyMatch(setpoint -> "heat-wave".equals(setpoint.boundBy()));

        try (ReplayCluster replays = new ReplayCluster(TestCluster.fresh(2), stateDir, new SimpleMeterRegistry(), () -> false)) {
            for (int run = 0; run < 2; run++) {
                try (KafkaLink link = replays.open(retail.config(), new Remarks())) {
                    assertThat(replies(scenario, link)).isEqualTo(expected);
                }
            }
        }
    }

    private static List<ControlLink.Reply> replies(Scenario scenario, ControlLink link) {
        List<ControlLink.Reply> replies = new ArrayList<>();
        Replay.run(
                scenario,
                (now, events) -> {
                    replies.add(link.exchange(now, events));
                    return replies.get(replies.size() - 1);
                },
                moment -> {});
        return replies;
    }
}
