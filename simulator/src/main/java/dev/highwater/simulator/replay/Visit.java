package dev.highwater.simulator.replay;

import dev.highwater.optimizer.event.DriverRequest;
import dev.highwater.optimizer.site.ConnectorId;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The truth about one stay, which the controller never sees.
 *
 * @param energyKwh what the car wants from the charger
 * @param request what the controller is told at plug-in, if anything
 */
public record Visit(
        String id,
        ConnectorId connector,
        Instant arrival,
        Instant departure,
        double energyKwh,
        @Nullable String driverId,
        @Nullable DriverRequest request) {}
