package dev.highwater.simulator.backtest;

import dev.highwater.inputs.text.Words;
import dev.highwater.optimizer.site.Algorithm;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A way to charge: one of the controller's algorithms, or one of the two yardsticks that need no controller. */
public record Strategy(String label) {
    public static final List<String> LABELS = Stream.concat(
                    Arrays.stream(Algorithm.values()).map(Algorithm::label),
                    Stream.of("uncontrolled", "offline-optimum"))
            .toList();

    public static final Strategy UNCONTROLLED = new Strategy("uncontrolled");
    public static final Strategy OFFLINE_OPTIMUM = new Strategy("offline-optimum");

    public Strategy {
        if (!LABELS.contains(label)) {
            throw new IllegalArgumentException(
                    "there is no algorithm %s; %s".formatted(Words.quote(label), Words.suggestion(label, LABELS)));
        }
    }

    public boolean isControlled() {
        return Algorithm.labelled(label).isPresent();
    }
}
