package dev.highwater.simulator.ocpp;

import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Circuit;
import dev.highwater.optimizer.site.Site;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The highest load that a site's virtual chargers really caused, at any instant. There is no building.
 *
 * @param peakKw of all chargers together
 */
public record CircuitAudit(double peakKw, double limitKw, List<CircuitPeak> circuits) {
    private static final double ROUNDING = 1e-6;

    /** {@code peakAmps} is that of the busiest line, with the circuit's other load. */
    public record CircuitPeak(String circuitId, double peakAmps, double ratingAmps) {
        public boolean held() {
            return peakAmps <= ratingAmps + ROUNDING;
        }
    }

    public static CircuitAudit of(Site site, Collection<VirtualCharger> chargers) {
        Map<String, String> parents = new HashMap<>();
        for (Circuit circuit : site.circuits()) {
            if (circuit.parentId() != null) {
                parents.put(circuit.id(), circuit.parentId());
            }
        }
        List<CircuitPeak> peaks = site.circuits().stream()
                .map(circuit -> peakOf(circuit, site, parents, chargers))
                .toList();
        return new CircuitAudit(peak(chargers, Charger::kwPerAmp), site.limitKw(), peaks);
    }

    public boolean siteLimitHeld() {
        return peakKw <= limitKw + ROUNDING;
    }

    public boolean allHeld() {
        return siteLimitHeld() && circuits.stream().allMatch(CircuitPeak::held);
    }

    private static CircuitPeak peakOf(
            Circuit circuit, Site site, Map<String, String> parents, Collection<VirtualCharger> chargers) {
        double otherAmps = site.circuits().stream()
                .filter(each -> feeds(circuit, each.id(), parents))
                .mapToDouble(Circuit::otherLoadAmps)
                .sum();
        List<VirtualCharger> fed = chargers.stream()
                .filter(each -> each.hardware().circuitId() != null
                        && feeds(circuit, each.hardware().circuitId(), parents))
                .toList();
        double chargingAmps = IntStream.rangeClosed(1, 3)
                .mapToDouble(line -> peak(fed, hardware -> hardware.loads(line) ? 1 : 0))
                .max()
                .orElseThrow();
        return new CircuitPeak(circuit.id(), otherAmps + chargingAmps, circuit.amps());
    }

    private static boolean feeds(Circuit circuit, String circuitId, Map<String, String> parents) {
        String parentId = parents.get(circuitId);
        return circuit.id().equals(circuitId) || (parentId != null && feeds(circuit, parentId, parents));
    }

    private static double peak(Collection<VirtualCharger> chargers, ToDoubleFunction<Charger> perAmp) {
        NavigableMap<Instant, Double> changes = new TreeMap<>();
        for (VirtualCharger charger : chargers) {
            double weight = perAmp.applyAsDouble(charger.hardware());
            for (int id = 1; id <= charger.hardware().connectors(); id++) {
                double before = 0;
                for (Draw draw : charger.history(id)) {
                    changes.merge(draw.from(), (draw.amps() - before) * weight, Double::sum);
                    before = draw.amps();
                }
            }
        }
        double load = 0;
        double peak = 0;
        for (double change : changes.values()) {
            load += change;
            peak = Math.max(peak, load);
        }
        return peak;
    }
}
