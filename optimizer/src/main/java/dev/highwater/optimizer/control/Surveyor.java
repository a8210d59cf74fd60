package dev.highwater.optimizer.control;

import dev.highwater.optimizer.grid.Bound;
import dev.highwater.optimizer.grid.BuildingLoad;
import dev.highwater.optimizer.grid.Cap;
import dev.highwater.optimizer.grid.DemandResponse;
import dev.highwater.optimizer.grid.ThermalModel;
import dev.highwater.optimizer.grid.Wiring;
import dev.highwater.optimizer.output.Reason;
import dev.highwater.optimizer.safety.Fallbacks;
import dev.highwater.optimizer.safety.Lease;
import dev.highwater.optimizer.safety.Port;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.ConnectorState;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.SiteMemory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out a site's {@link Situation} from its memory. */
final class Surveyor {
    private final Site site;
    private final Wiring wiring;
    private final SiteMemory memory;
    private @Nullable Double highestBuildingKw;
    private @Nullable BuildingLoad fallbacksFor;
    private Map<ConnectorId, Double> fallbacks = Map.of();

    Surveyor(Site site, Wiring wiring, SiteMemory memory) {
        this.site = site;
        this.wiring = wiring;
        this.memory = memory;
    }

    void setHighestBuildingKw(@Nullable Double kw) {
        highestBuildingKw = kw;
    }

    BuildingLoad building(Instant now) {
        return BuildingLoad.now(
                site, memory.meter(), BuildingLoad.cautious(site, memory.meter(), highestBuildingKw), now);
    }

    Situation survey(Instant now) {
        BuildingLoad cautious = BuildingLoad.cautious(site, memory.meter(), highestBuildingKw);
        if (!cautious.equals(fallbacksFor)) {
            fallbacks = Fallbacks.share(site, wiring, cautious);
            fallbacksFor = cautious;
        }
        List<Port> ports = new ArrayList<>(memory.connectors().size());
        for (ConnectorState state : memory.connectors()) {
            ports.add(new Port(state, wiring.socket(state.id()), fallbacks.getOrDefault(state.id(), 0.0)));
        }
        BuildingLoad building = BuildingLoad.now(site, memory.meter(), cautious, now);
        Cap signalCap = DemandResponse.capAt(site, memory.signals(), now, building.kw());
        return new Situation(
                new Lease(site.policy().pacing().lease(), now),
                ports,
                building,
                wiring.room(building),
                signalCap,
                Cap.tighter(signalCap, transformerCap(building)));
    }

    double ambientCelsius() {
        return site.transformer() == null ? 0 : new ThermalModel(site.transformer()).ambientCelsius(memory.meter());
    }

    private @Nullable Cap transformerCap(BuildingLoad building) {
        if (site.transformer() == null || site.transformer().hotSpotLimitCelsius() == null) {
            return null;
        }
        double allowedKw = new ThermalModel(site.transformer())
                .allowedKw(
                        memory.ledger().heat(),
                        ambientCelsius(),
                        Hours.of(site.calendar().window()));
        return new Cap(allowedKw - building.kw(), Bound.of(Reason.TRANSFORMER));
    }
}
