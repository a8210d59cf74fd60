package dev.highwater.simulator.field;

import dev.highwater.optimizer.site.Charger;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The part of a car that turns a pilot into a draw. It knows nothing of the battery. */
public final class OnboardCharger {
    private final CarFlaws flaws;
    private final Charger charger;

    /** Null while nothing is offered. */
    private @Nullable Instant awakeAt;

    public OnboardCharger(CarFlaws flaws, Charger charger) {
        this.flaws = flaws;
        this.charger = charger;
    }

    public int phases() {
        return Math.min(flaws.phases(), charger.phases());
    }

    public double kwPerAmp(double voltageShare) {
        return charger.volts() * voltageShare * phases() / 1000;
    }

    /** A draw as the charger measures it on each of its terminals. */
    public List<Double> onTerminals(double amps) {
        return IntStream.range(0, charger.phases())
                .mapToObj(phase -> phase < phases() ? amps : 0)
                .toList();
    }

    /** Whether the last pilot was one that a car can use. */
    public boolean isOffered() {
        return awakeAt != null;
    }

    /** The draw on each of its phases. Call it whenever the pilot changes, and at {@link #nextChange}. */
    public double follow(double pilotAmps, Instant now) {
        if (pilotAmps <= 0 || pilotAmps < charger.minAmps()) {
            awakeAt = null;
            return 0;
        }
        if (awakeAt == null) {
            awakeAt = now.plus(flaws.wake());
        }
        return now.isBefore(awakeAt) || flaws.restsAt(now)
                ? 0
                : Math.max(0, Math.min(flaws.maxAmps(), pilotAmps * flaws.pilotShare() - flaws.ampsUnder()));
    }

    /** When its draw may next change under the same pilot; the end of time if never. */
    public Instant nextChange(Instant after) {
        if (awakeAt == null) {
            return Instant.MAX;
        }
        if (after.isBefore(awakeAt)) {
            return awakeAt;
        }
        return after.isBefore(flaws.startsAt())
                ? flaws.startsAt()
                : flaws.pauses().nextEdge(after);
    }
}
