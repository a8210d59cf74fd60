package dev.highwater.simulator.replay;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The building's load, net of solar, over {@code [start, end)}. */
public record BuildingSpan(
        Instant start,
        Instant end,
        double kw,
        @Nullable Double solarKw,
        @Nullable Double ambientCelsius) {}
