package dev.highwater.simulator.optimum;

import dev.highwater.inputs.data.Span;
import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.grid.BuildingLoad;
import dev.highwater.optimizer.grid.DemandResponse;
import dev.highwater.optimizer.grid.Room;
import dev.highwater.optimizer.grid.Wiring;
import dev.highwater.optimizer.site.Meter;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.Signals;
import dev.highwater.optimizer.tariff.Tariff;
import dev.highwater.optimizer.tariff.Tiers;
import dev.highwater.simulator.bill.Biller;
import dev.highwater.simulator.bill.Quarters;
import dev.highwater.simulator.replay.Scenario;
import dev.highwater.simulator.replay.Visit;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Everything that happened, known in advance: stays, prices, and what the building and DR signals left for charging. */
public final class Hindsight {
    final Site site;
    final List<Visit> visits;
    final Quarters quarters;
    final Biller biller;
    final Wiring wiring;
    final double[] buildingKw;
    final double[] prices;

    private final NavigableMap<Instant, Double> building = new TreeMap<>();
    private final Signals signals;

    /**
     * Gathers the facts.
     *
     * @param building without gaps
     * @param uncontrolledKw the site's load with no control, which picks energy tiers and the baseline of a shed
     */
    public Hindsight(
            Scenario scenario, Quarters quarters, List<Span> building, Biller biller, double[] uncontrolledKw) {
        site = scenario.site();
        visits = scenario.visits();
        this.quarters = quarters;
        this.biller = biller;
        wiring = new Wiring(site);
        buildingKw = quarters.means(building);
        prices = biller.marginalPrices(uncontrolledKw);
        building.forEach(span -> this.building.put(span.start(), span.value()));
        List<Signals.Directive> directives = new ArrayList<>();
        for (Scenario.News news : scenario.news()) {
            if (news.event() instanceof DrSignal signal) {
                int before = Math.min(quarters.count() - 1, Math.max(0, quarters.indexOf(signal.start()) - 1));
                directives.add(new Signals.Directive(signal, uncontrolledKw[before]));
            }
        }
        signals = new Signals(List.copyOf(directives), null, List.of());
    }

    /** Where the optimum is not exact for this site. */
    public List<String> caveats() {
        List<String> caveats = new ArrayList<>();
        Tariff tariff = site.tariff();
        if (tariff.energy().periods().stream().anyMatch(rates -> rates.tiers().size() > 1)) {
            caveats.add("energy is priced in the tier that uncontrolled charging reaches, so it is close, not exact");
        }
        if (Stream.concat(tariff.demand().flatByMonth().stream(), tariff.demand().periods().stream())
                .anyMatch(Hindsight::falls)) {
            caveats.add("a demand tier that is cheaper than the one below is planned at the dearer rate");
        }
        if (DemandResponse.binding(signals).anyMatch(signal -> signal.kind() == DrSignal.Kind.SHED)) {
            caveats.add("a shed counts from the load of uncontrolled charging");
        }
        if (site.transformer() != null && site.transformer().hotSpotLimitCelsius() != null) {
            caveats.add("it does not keep to the hot-spot limit");
        }
        return caveats;
    }

    /** The moments at which a DR signal starts or ends. */
    Stream<Instant> signalEdges() {
        return DemandResponse.binding(signals).flatMap(signal -> Stream.of(signal.start(), signal.end()));
    }

    /** Every moment at which the cars present, or the room for them, change. */
    NavigableSet<Instant> changes() {
        NavigableSet<Instant> changes = new TreeSet<>(building.keySet());
        signalEdges().forEach(changes::add);
        visits.forEach(visit -> changes.addAll(List.of(visit.arrival(), visit.departure())));
        return changes;
    }

    /** The room for charging at one moment. */
    Room roomAt(Instant time) {
        double kw = Objects.requireNonNull(building.floorEntry(time)).getValue();
        Meter meter = site.meter();
        double kwPerAmp = meter == null ? site.chargerDefaults().kwPerAmp() : meter.volts() * meter.phases() / 1000;
        BuildingLoad load = new BuildingLoad(kw, Collections.nCopies(Wiring.LINES, Math.max(0, kw / kwPerAmp)), false);
        return wiring.room(load).under(DemandResponse.capAt(site, signals, time, kw));
    }

    private static boolean falls(Tiers rates) {
        return IntStream.range(1, rates.tiers().size())
                .anyMatch(tier -> rates.tiers().get(tier).rate()
                        < rates.tiers().get(tier - 1).rate());
    }
}
