package dev.highwater.simulator.field;

import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.site.Circuit;
import dev.highwater.optimizer.site.Meter;
import dev.highwater.optimizer.site.Site;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A site's meter, where its site file puts it. It reports currents if a circuit carries the building. */
public final class SiteMeter {
    private final Site site;
    private final Flaws flaws;
    private final boolean reportsCurrents;
    private Instant lastArrival = Instant.MIN;

    public SiteMeter(Site site, Flaws flaws) {
        this.site = site;
        this.flaws = flaws;
        reportsCurrents = site.circuits().stream().anyMatch(Circuit::carriesBuilding);
    }

    /** Call it every {@link MeterFlaws#INTERVAL}. No reading overtakes another. */
    public Optional<MeterFlaws.Sent> measure(
            Instant now, double buildingKw, Load charging, @Nullable Double solarKw, @Nullable Double ambientCelsius) {
        Meter meter = site.meter();
        Load building = Load.ofBuilding(site, buildingKw, flaws.mains().shareAt(now));
        Load seen = meter != null && meter.includesChargers() ? building.plus(charging) : building;
        List<Double> lineAmps = reportsCurrents ? List.of(seen.l1Amps(), seen.l2Amps(), seen.l3Amps()) : List.of();
        return flaws.meter(new MeterReading(now, seen.kw(), lineAmps, solarKw, ambientCelsius))
                .map(sent -> {
                    lastArrival = sent.arrival().isAfter(lastArrival) ? sent.arrival() : lastArrival;
                    return new MeterFlaws.Sent(lastArrival, sent.reading());
                });
    }
}
