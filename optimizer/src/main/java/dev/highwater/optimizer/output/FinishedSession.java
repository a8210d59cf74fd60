package dev.highwater.optimizer.output;

import dev.highwater.optimizer.site.ConnectorId;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A stay that has ended; {@code full} when the car had stopped drawing of its own accord. */
public record FinishedSession(
        ConnectorId connector,
        String sessionId,
        @Nullable String driverId,
        Instant arrival,
        Instant departure,
        double energyKwh,
        boolean full,
        int pauses)
        implements Output {}
