package dev.highwater.streams.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.highwater.inputs.site.SiteConfigs;
import dev.highwater.optimizer.control.SiteController;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.Proposal;
import dev.highwater.streams.Inputs;
import dev.highwater.streams.wire.Events;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SolverPoolTest {
    private static final Proposal NOTHING = new Proposal(List.of(), null, List.of(), List.of(), null);

    private final Semaphore release = new Semaphore(0);
    private final SolverPool pool = new SolverPool(
            algorithm -> problem -> switch (problem.site().id()) {
                case "throws" -> throw new UnsatisfiedLinkError("no solver");
                case "hangs" -> {
                    release.acquireUninterruptibly();
                    yield NOTHING;
                }
                default -> NOTHING;
            },
            1,
            Duration.ofMillis(500),
            new SimpleMeterRegistry().timer("solve"));

    @AfterEach
    void close() {
        release.release(10);
        pool.close();
    }

    @Test
    void shouldGoOnSolvingAfterAPlannerThrowsAndWhileOthersHangBeyondInterruption() {
        List<CompletableFuture<Proposal>> answers = Stream.of("throws", "hangs", "hangs", "sound")
                .map(id -> pool.solve(problem(id)))
                .toList();

        assertThat(answers.get(3)).succeedsWithin(Duration.ofSeconds(30)).isEqualTo(NOTHING);
        assertThatThrownBy(answers.get(0)::join).hasCauseInstanceOf(UnsatisfiedLinkError.class);
        assertThatThrownBy(answers.get(1)::join).hasCauseInstanceOf(TimeoutException.class);
        assertThatThrownBy(answers.get(2)::join).hasMessageContaining("no answer within 0.5 s");
    }

    private static Problem problem(String siteId) {
        SiteController controller = new SiteController(SiteConfigs.toSite(Inputs.site(siteId)), List.of());
        controller.observe(Events.of(Inputs.plugIn(siteId, "a", Instant.EPOCH)), Instant.EPOCH, new ArrayList<>());
        return controller.beginPlan(Instant.EPOCH, new ArrayList<>()).orElseThrow();
    }
}
