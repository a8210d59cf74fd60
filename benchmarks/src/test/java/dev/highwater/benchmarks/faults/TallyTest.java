package dev.highwater.benchmarks.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class TallyTest {
    @Test
    void shouldCountWhatIsMissingAndWhatIsThereTwice() {
        assertThat(Tally.of(Set.of(1, 2, 3), List.of(1, 1, 1, 3, 4))).isEqualTo(new Tally(3, 1, 2));
    }
}
