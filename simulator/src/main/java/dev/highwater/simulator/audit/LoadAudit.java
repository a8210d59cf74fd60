package dev.highwater.simulator.audit;

import dev.highwater.inputs.data.Span;
import dev.highwater.optimizer.site.Circuit;
import dev.highwater.optimizer.site.Site;
import dev.highwater.simulator.field.Load;
import dev.highwater.simulator.field.Mains;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Walks through a run from change to change, and holds the true load against every limit. */
public final class LoadAudit {
    private record Change(Instant at, Runnable apply) {}

    /** A circuit and all that it feeds. */
    private static final class Branch {
        final Circuit circuit;
        final Gauge gauge;
        Load charging = Load.NONE;
        double otherAmps;
        boolean carriesBuilding;

        Branch(Circuit circuit) {
            this.circuit = circuit;
            gauge = new Gauge(Overloads.Kind.CIRCUIT, circuit.id(), Load.LINES);
        }
    }

    private final Site site;
    private final Mains mains;
    private final Map<String, Branch> branches = new LinkedHashMap<>();
    private final Gauge siteGauge = new Gauge(Overloads.Kind.SITE, "limitKw", 1);
    private final Gauge capGauge = new Gauge(Overloads.Kind.DEMAND_RESPONSE, "DR", 1);
    private final List<Gauge> gauges = new ArrayList<>(List.of(siteGauge));
    private final List<Cap> capsInForce = new ArrayList<>();
    private double buildingKw;
    private double chargingKw;
    private double secondsOver;
    private int minutesOver;

    private LoadAudit(Site site, Mains mains, boolean capped) {
        this.site = site;
        this.mains = mains;
        if (capped) {
            gauges.add(capGauge);
        }
        site.circuits().forEach(circuit -> branches.put(circuit.id(), new Branch(circuit)));
        for (Branch branch : branches.values()) {
            gauges.add(branch.gauge);
            for (Branch feeder : feeders(branch.circuit.id())) {
                feeder.otherAmps += branch.circuit.otherLoadAmps();
                feeder.carriesBuilding |= branch.circuit.carriesBuilding();
            }
        }
    }

    /** {@code building} is in kW, in order and without gaps; its spans set the time that is audited. */
    public static Overloads of(Site site, List<Flow> flows, List<Span> building, List<Cap> caps, Mains mains) {
        LoadAudit audit = new LoadAudit(site, mains, !caps.isEmpty());
        List<Change> changes = new ArrayList<>();
        building.forEach(span -> changes.add(new Change(span.start(), () -> audit.buildingKw = span.value())));
        for (Flow flow : flows) {
            changes.add(new Change(flow.start(), () -> audit.add(flow.circuitId(), flow.load())));
            changes.add(new Change(
                    flow.end(), () -> audit.add(flow.circuitId(), flow.load().negated())));
        }
        for (Cap cap : caps) {
            changes.add(new Change(cap.start(), () -> audit.capsInForce.add(cap)));
            changes.add(new Change(cap.end(), () -> audit.capsInForce.remove(cap)));
        }
        changes.sort(Comparator.comparing(Change::at));
        audit.walk(
                changes,
                building.get(0).start(),
                building.get(building.size() - 1).end());
        return new Overloads(
                audit.secondsOver,
                audit.minutesOver,
                audit.gauges.stream().map(Gauge::result).toList());
    }

    private void walk(List<Change> changes, Instant start, Instant end) {
        int next = 0;
        for (Instant now = start; now.isBefore(end); ) {
            while (next < changes.size() && !changes.get(next).at().isAfter(now)) {
                changes.get(next++).apply().run();
            }
            Instant minuteEnd = now.truncatedTo(ChronoUnit.MINUTES).plusSeconds(60);
            Instant changeAt = next < changes.size() ? changes.get(next).at() : end;
            Instant until = Collections.min(List.of(minuteEnd, changeAt, mains.nextChange(now), end));
            read(now, Duration.between(now, until).toNanos() / 1e9);
            if (until.equals(minuteEnd) || until.equals(end)) {
                endMinute();
            }
            now = until;
        }
    }

    private void read(Instant now, double seconds) {
        siteGauge.read(0, chargingKw, buildingKw, site.limitKw(), now, seconds);
        capsInForce.stream()
                .mapToDouble(cap -> cap.roomKw(buildingKw))
                .min()
                .ifPresent(roomKw -> capGauge.read(0, chargingKw, buildingKw, buildingKw + roomKw, now, seconds));
        Load building = Load.ofBuilding(site, buildingKw, mains.shareAt(now));
        for (Branch branch : branches.values()) {
            for (int line = 1; line <= Load.LINES; line++) {
                double restAmps = branch.otherAmps + (branch.carriesBuilding ? building.amps(line) : 0);
                branch.gauge.read(line - 1, branch.charging.amps(line), restAmps, branch.circuit.amps(), now, seconds);
            }
        }
        boolean over = false;
        for (Gauge gauge : gauges) {
            over |= gauge.endStretch(seconds);
        }
        secondsOver += over ? seconds : 0;
    }

    private void endMinute() {
        boolean over = false;
        for (Gauge gauge : gauges) {
            over |= gauge.endMinute();
        }
        minutesOver += over ? 1 : 0;
    }

    private void add(@Nullable String circuitId, Load load) {
        chargingKw += load.kw();
        feeders(circuitId).forEach(feeder -> feeder.charging = feeder.charging.plus(load));
    }

    /** The circuit itself, and those above it. */
    private List<Branch> feeders(@Nullable String circuitId) {
        List<Branch> path = new ArrayList<>();
        for (Branch at = branches.get(circuitId); at != null; at = branches.get(at.circuit.parentId())) {
            path.add(at);
        }
        return path;
    }
}
