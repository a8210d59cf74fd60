package dev.highwater.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.BitSet;
import org.junit.jupiter.api.Test;

class ProgressTest {
    private static final Instant START = Instant.parse("2026-03-10T10:00:00Z");

    private final Progress progress = new Progress(2);

    @Test
    void shouldWaitForEveryPartitionAtFirstAndLaterOnlyForASitesOwn() {
        hear(0, 0, 0);
        hear(1, 0, -3600);
        assertThat(isCurrent(0, 0)).isFalse();

        hear(1, 1, 1);
        assertThat(isCurrent(1, 1)).isTrue();

        hear(0, 60, 60);
        hear(1, 60, 20);
        assertThat(isCurrent(0, 60)).isTrue();
        assertThat(isCurrent(1, 60)).isFalse();
    }

    @Test
    void shouldGoOnWithoutAPartitionThatIsOutOfReachButNeverWithoutOneThatIsBehind() {
        for (int second = 0; second <= 25; second++) {
            hear(0, second, second);
            assertThat(isCurrent(1, second)).isEqualTo(second > 20);
        }
        hear(1, 26, 2);
        assertThat(isCurrent(1, 26)).isFalse();
    }

    @Test
    void shouldNotTakeOldNewsOfBeingCaughtUpForThePresent() {
        for (int second = 0; second < 100; second++) {
            hear(0, second, second);
            hear(1, second, second);
            assertThat(isCurrent(0, 3600 + second)).isFalse();
        }
    }

    private void hear(int partition, int second, int upToSecond) {
        progress.heard(new Envelope.Watermark(partition, START.plusSeconds(upToSecond)), START.plusSeconds(second));
    }

    private boolean isCurrent(int partition, int second) {
        progress.review(START.plusSeconds(second));
        return progress.isCurrent(BitSet.valueOf(new long[] {1L << partition}));
    }
}
