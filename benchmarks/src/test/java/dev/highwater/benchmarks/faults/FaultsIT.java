package dev.highwater.benchmarks.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

class FaultsIT {
    @Test
    void shouldLoseNothingAndOverloadNothing(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path work) throws Exception {
        List<Trial.Result> results = new ArrayList<>();
        try (Trial trial = new Trial(work, new Trial.Setup(3, 7, Duration.ofSeconds(30), 5000, Duration.ZERO))) {
            trial.start();
            for (Fault fault : List.of(Fault.FLOOD, Fault.KILL_CONTROLLER)) {
                results.add(trial.suffer(fault));
            }
        }

        assertThat(results).allMatch(result -> result.findings().allWell());
        Findings last = results.get(results.size() - 1).findings();
        assertThat(last.highestShareOfRating()).as("a circuit was in full use").isEqualTo(1);
        assertThat(List.of(last.setpoints(), last.sessions(), last.peaks(), last.deadLetters()))
                .as("there was something to lose")
                .allMatch(tally -> tally.expected() > 0);
    }
}
