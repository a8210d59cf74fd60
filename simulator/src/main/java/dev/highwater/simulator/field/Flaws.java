package dev.highwater.simulator.field;

import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.site.Charger;
import java.time.Instant;
import java.util.Optional;

/** The flaws of everything at one site. The same question always gets the same answer. */
public interface Flaws {
    CarFlaws car(String sessionId, Charger charger, Instant arrival, Instant departure);

    ChargerFlaws charger(String chargerId);

    /** What becomes of a true reading; empty when it is never sent. */
    Optional<MeterFlaws.Sent> meter(MeterReading truth);

    Mains mains();
}
