package dev.highwater.simulator.ocpp;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A car that takes all it is offered, up to {@code maxAmps} on each phase, until it has {@code energyKwh}.
 *
 * @param departure what it tells an OCPP 2.0.1 charger, along with its energy; null: it says nothing
 */
public record Car(
        double energyKwh,
        double maxAmps,
        String tag,
        @Nullable Instant departure) {
    public static Car wanting(double energyKwh) {
        return new Car(energyKwh, Double.MAX_VALUE, "GUEST", null);
    }
}
