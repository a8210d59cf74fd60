package dev.highwater.simulator.replay;

import dev.highwater.optimizer.state.Hours;
import java.time.Instant;

/** A span in which one car drew {@code kw} under a pilot of {@code amps}. */
public record PowerRow(String sessionId, Instant start, Instant end, double kw, double amps) {
    public double kwh() {
        return kw * Hours.between(start, end);
    }
}
