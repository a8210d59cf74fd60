package dev.highwater.simulator.ocpp;

import dev.highwater.inputs.data.Span;
import dev.highwater.optimizer.site.Site;
import dev.highwater.simulator.audit.Flow;
import dev.highwater.simulator.audit.LoadAudit;
import dev.highwater.simulator.audit.Overloads;
import dev.highwater.simulator.field.Mains;
import java.time.Instant;
import java.util.Collection;
import java.util.List;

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
        List<Flow> all = chargers.stream()
                .flatMap(each -> each.flows(Instant.MAX).stream())
                .toList();
        List<Instant> changes = all.stream().map(Flow::start).sorted().toList();
        Instant start = changes.isEmpty() ? Instant.EPOCH : changes.get(0);
        Instant last = changes.isEmpty() ? start : changes.get(changes.size() - 1);
        List<Span> noBuilding = List.of(new Span(start, last.plusSeconds(1), 0));
        List<Overloads.Limit> limits =
                LoadAudit.of(site, all, noBuilding, List.of(), Mains.NOMINAL).limits();
        return new CircuitAudit(
                limits.get(0).peak(),
                site.limitKw(),
                limits.stream()
                        .filter(limit -> limit.kind() == Overloads.Kind.CIRCUIT)
                        .map(limit -> new CircuitPeak(limit.name(), limit.peak(), limit.rating()))
                        .toList());
    }

    public boolean siteLimitHeld() {
        return peakKw <= limitKw + ROUNDING;
    }

    public boolean allHeld() {
        return siteLimitHeld() && circuits.stream().allMatch(CircuitPeak::held);
    }
}
