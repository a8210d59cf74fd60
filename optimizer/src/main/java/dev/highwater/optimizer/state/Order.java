package dev.highwater.optimizer.state;

import dev.highwater.optimizer.site.ConnectorId;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a plan wants for one car until the next plan.
 *
 * @param owedKw the part of {@code kw} that it gets even above the mark
 * @param rank higher ranks are served first
 * @param takesSpare current that others leave unused is worth giving to it
 * @param leavesAt its departure, where that is known
 */
public record Order(
        ConnectorId connector,
        String sessionId,
        double kw,
        double owedKw,
        double rank,
        boolean takesSpare,
        @Nullable Instant leavesAt) {}
