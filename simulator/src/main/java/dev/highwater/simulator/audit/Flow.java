package dev.highwater.simulator.audit;

import dev.highwater.simulator.field.Load;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What one car really drew over {@code [start, end)}, through its charger's circuit if it has one. */
public record Flow(Instant start, Instant end, @Nullable String circuitId, Load load) {}
