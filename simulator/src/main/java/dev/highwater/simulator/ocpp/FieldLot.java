package dev.highwater.simulator.ocpp;

import dev.highwater.inputs.data.Span;
import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.site.Site;
import dev.highwater.simulator.audit.Flow;
import dev.highwater.simulator.audit.LoadAudit;
import dev.highwater.simulator.audit.Overloads;
import dev.highwater.simulator.field.Flaws;
import dev.highwater.simulator.field.Load;
import dev.highwater.simulator.field.MeterFlaws;
import dev.highwater.simulator.field.SeededFlaws;
import dev.highwater.simulator.field.SiteMeter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;

/**
 * A site's virtual chargers and their cars, given the flaws of the field. If the site has a meter, it gets a building
 * too. Not thread-safe.
 */
public final class FieldLot {
    private static final Duration BUILDING_STEP = Duration.ofMinutes(5);
    private static final double LEAST_BUILDING_SHARE = 0.25;
    private static final double MOST_BUILDING_SHARE = 0.3;

    private final Site site;
    private final List<VirtualCharger> chargers;
    private final Instant start;
    private final Flaws flaws;
    private final SiteMeter meter;
    private final Random chance;
    private final List<Span> building = new ArrayList<>();
    private final Deque<MeterFlaws.Sent> underWay = new ArrayDeque<>();
    private Instant measureAt;

    /** The chargers misbehave from now on, and so does every car that comes. */
    public FieldLot(Site site, List<VirtualCharger> chargers, long seed, Instant start) {
        this.site = site;
        this.chargers = List.copyOf(chargers);
        this.start = start;
        flaws = SeededFlaws.forShortRun(site, seed, start);
        meter = new SiteMeter(site, flaws);
        chance = new Random(seed);
        measureAt = start;
        chargers.forEach(charger -> charger.afflict(flaws));
    }

    /** The meter's readings that have become due for sending, in order. Call it at least once a second. */
    public List<MeterReading> readMeter(Instant now) {
        if (site.meter() != null && !now.isBefore(measureAt)) {
            Load charging = chargers.stream().map(VirtualCharger::load).reduce(Load.NONE, Load::plus);
            meter.measure(now, buildingKw(now), charging, null, null).ifPresent(underWay::add);
            while (!now.isBefore(measureAt)) {
                measureAt = measureAt.plus(MeterFlaws.INTERVAL);
            }
        }
        List<MeterReading> due = new ArrayList<>();
        while (!underWay.isEmpty() && !underWay.getFirst().arrival().isAfter(now)) {
            due.add(underWay.removeFirst().reading());
        }
        return due;
    }

    /** Makes the chargers behave again, so that they can deliver what they have queued, and audits the run. */
    public Overloads end(Instant now) {
        chargers.forEach(VirtualCharger::cure);
        buildingKw(now);
        List<Flow> flows =
                chargers.stream().flatMap(each -> each.flows(now).stream()).toList();
        List<Span> past = new ArrayList<>(building);
        Span last = past.remove(past.size() - 1);
        past.add(new Span(last.start(), now, last.value()));
        return LoadAudit.of(site, flows, past, List.of(), flaws.mains());
    }

    private double buildingKw(Instant now) {
        Instant until =
                building.isEmpty() ? start : building.get(building.size() - 1).end();
        while (building.isEmpty() || until.isBefore(now)) {
            double share = site.meter() == null ? 0 : chance.nextDouble(LEAST_BUILDING_SHARE, MOST_BUILDING_SHARE);
            building.add(new Span(until, until.plus(BUILDING_STEP), share * site.limitKw()));
            until = until.plus(BUILDING_STEP);
        }
        return building.get(building.size() - 1).value();
    }
}
