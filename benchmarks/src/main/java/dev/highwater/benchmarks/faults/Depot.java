package dev.highwater.benchmarks.faults;

import dev.highwater.inputs.site.SiteFile;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.simulator.ocpp.Car;
import dev.highwater.simulator.ocpp.ChargerNetwork;
import dev.highwater.simulator.ocpp.CircuitAudit;
import dev.highwater.simulator.ocpp.Draw;
import dev.highwater.simulator.ocpp.Protocol;
import dev.highwater.simulator.ocpp.Traffic;
import dev.highwater.simulator.ocpp.VirtualCharger;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One site whose cars want more than its circuits carry, and a probe: a port that has current only under control. */
final class Depot {
    /** The probe's circuit has one minimum, which as a fallback goes to the charger that is listed first. */
    private static final String SITE = """
            id: %1$s
            timezone: '%2$s'
            limitKw: 100
            tariff: {energy: 0.1, demand: 0.01}
            chargerDefaults: {volts: 230, phases: 1, maxAmps: 32}
            circuits:
              - {id: main, amps: 50, circuits: [{id: row, amps: 32}]}
              - {id: spur, amps: 6}
            chargers:
              - {id: %1$s-a, circuit: row, lines: [L1], connectors: 2}
              - {id: %1$s-b, circuit: row, phases: 3, lines: [L2, L3, L1]}
              - {id: %1$s-c, circuit: row, lines: [L2]}
              - {id: %1$s-d, circuit: main}
              - {id: %1$s-e, circuit: main, lines: [L1]}
              - {id: %1$s-unused, circuit: spur, lines: [L1]}
              - {id: %1$s-probe, circuit: spur, lines: [L1]}
            policy: {pacing: {leaseMinutes: 1, minimumOnMinutes: 0, minimumOffMinutes: 0}}
            """;

    private static final Duration MEAN_STAY = Duration.ofSeconds(40);
    private static final Duration PROBE_REST = Duration.ofSeconds(2);

    private record Wait(Instant pluggedIn, Instant served) {}

    private final SiteFile file;
    private final Site site;
    private final List<VirtualCharger> chargers = new ArrayList<>();
    private final List<Wait> waits = new ArrayList<>();
    private @Nullable Traffic traffic;
    private Instant probeChangedAt = Instant.EPOCH;

    /** Its clocks are set so that a demand window ends at {@code windowEnd}. */
    Depot(String id, Instant windowEnd) {
        long windowSeconds = Problem.INTERVAL.toSeconds();
        ZoneOffset zone = ZoneOffset.ofTotalSeconds((int) Math.floorMod(-windowEnd.getEpochSecond(), windowSeconds));
        file = SiteFile.parse(SITE.formatted(id, zone), Path.of(id + ".yaml"));
        site = file.site();
    }

    Site site() {
        return site;
    }

    List<VirtualCharger> chargers() {
        return chargers;
    }

    void connect(Publisher publisher, ChargerNetwork network, URI gateway) {
        publisher.publishAndWait(Topics.SITE_CONFIG, file.config());
        for (Charger hardware : site.chargers()) {
            chargers.add(network.add(hardware, Protocol.inTurn(chargers.size()), List.of(gateway), null));
        }
    }

    /** Until a charger has had its first limit, nothing can hold it. */
    boolean isCommissioned() {
        return chargers.stream()
                .allMatch(each -> each.profilesAccepted() >= each.hardware().connectors());
    }

    synchronized void open(long seed) {
        traffic = new Traffic(chargers.subList(0, chargers.size() - 2), MEAN_STAY, seed, Instant.now());
    }

    synchronized void tick() {
        if (traffic == null) {
            return;
        }
        Instant now = Instant.now();
        traffic.advanceTo(now);
        VirtualCharger probe = chargers.get(chargers.size() - 1);
        if (probe.drawAmps(1) > 0) {
            waits.add(new Wait(probeChangedAt, now));
            probe.unplug(1);
            probeChangedAt = now;
        } else if (!probe.hasCar(1) && now.isAfter(probeChangedAt.plus(PROBE_REST))) {
            probe.plugIn(1, Car.wanting(10));
            probeChangedAt = now;
        }
    }

    synchronized boolean hasServedCarSince(Instant moment) {
        return !waits.isEmpty() && waits.get(waits.size() - 1).pluggedIn().isAfter(moment);
    }

    /** The longest that a car at the probe went without current, counting only the time after {@code from}. */
    synchronized Duration longestWait(Instant from) {
        return waits.stream()
                .map(wait -> Duration.between(wait.pluggedIn().isAfter(from) ? wait.pluggedIn() : from, wait.served()))
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    /** The highest mean load that the chargers really drew in a demand window that ended by {@code end}. */
    double truePeakKw(Instant opened, Instant end) {
        double peakKw = 0;
        Duration window = site.calendar().window();
        for (Instant start = site.calendar().windowStart(opened);
                !start.plus(window).isAfter(end);
                start = start.plus(window)) {
            peakKw = Math.max(peakKw, kwh(start, start.plus(window)) / Hours.of(window));
        }
        return peakKw;
    }

    double highestKw() {
        return CircuitAudit.of(site, chargers).peakKw();
    }

    private double kwh(Instant from, Instant to) {
        double kwh = 0;
        for (VirtualCharger charger : chargers) {
            for (int id = 1; id <= charger.hardware().connectors(); id++) {
                double amps = 0;
                for (Draw draw : charger.history(id)) {
                    if (draw.from().isBefore(to)) {
                        double hours = Hours.between(draw.from().isAfter(from) ? draw.from() : from, to);
                        kwh += (draw.amps() - amps) * charger.hardware().kwPerAmp() * hours;
                        amps = draw.amps();
                    }
                }
            }
        }
        return kwh;
    }
}
