package dev.highwater.simulator.field;

import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.site.Charger;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** A site where everything behaves. Override a method for a site with just that flaw. */
public class NoFlaws implements Flaws {
    private final Duration sampleInterval;

    public NoFlaws(Duration sampleInterval) {
        this.sampleInterval = sampleInterval;
    }

    @Override
    public CarFlaws car(String sessionId, Charger charger, Instant arrival, Instant departure) {
        return CarFlaws.NONE;
    }

    @Override
    public ChargerFlaws charger(String chargerId) {
        return new ChargerFlaws(command -> Duration.ZERO, sampleInterval, false, Spells.NEVER);
    }

    @Override
    public Optional<MeterFlaws.Sent> meter(MeterReading truth) {
        return Optional.of(new MeterFlaws.Sent(truth.deviceTime(), truth));
    }

    @Override
    public Mains mains() {
        return Mains.NOMINAL;
    }
}
