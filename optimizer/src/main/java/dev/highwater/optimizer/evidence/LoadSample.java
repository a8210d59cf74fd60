package dev.highwater.optimizer.evidence;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * The building's load at one moment.
 *
 * @param lineAmps empty when the meter reports no currents
 */
public record LoadSample(Instant at, double kw, List<Double> lineAmps) {
    /** The higher of the two in power and on each line, at this one's time. */
    public LoadSample atLeast(LoadSample other) {
        List<Double> amps = new ArrayList<>(lineAmps);
        for (int line = 0; line < Math.min(amps.size(), other.lineAmps.size()); line++) {
            amps.set(line, Math.max(amps.get(line), other.lineAmps.get(line)));
        }
        return new LoadSample(at, Math.max(kw, other.kw), List.copyOf(amps));
    }
}
