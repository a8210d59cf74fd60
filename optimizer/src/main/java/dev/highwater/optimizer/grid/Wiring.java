package dev.highwater.optimizer.grid;

import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Circuit;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.site.Site;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A site's circuit tree as rows, one for each line of each circuit. */
public final class Wiring {
    public static final int LINES = 3;

    private final Site site;
    private final Map<String, Integer> circuitIndex = new HashMap<>();
    private final Map<String, Socket> sockets = new HashMap<>();
    private final Socket unlisted;
    private final double[] freeAmps;
    private final boolean[] carriesBuilding;

    public Wiring(Site site) {
        this.site = site;
        List<Circuit> circuits = site.circuits();
        freeAmps = new double[circuits.size()];
        carriesBuilding = new boolean[circuits.size()];
        for (int i = 0; i < circuits.size(); i++) {
            circuitIndex.put(circuits.get(i).id(), i);
            freeAmps[i] = circuits.get(i).amps();
        }
        for (Circuit circuit : circuits) {
            for (int upstream : pathFrom(circuit.id())) {
                freeAmps[upstream] -= circuit.otherLoadAmps();
                carriesBuilding[upstream] |= circuit.carriesBuilding();
            }
        }
        site.chargers().forEach(charger -> sockets.put(charger.id(), socketOf(charger, true)));
        unlisted = socketOf(site.chargerDefaults(), false);
    }

    public Socket socket(ConnectorId connector) {
        return sockets.getOrDefault(connector.chargerId(), unlisted);
    }

    public Circuit circuitOf(int row) {
        return site.circuits().get(row / LINES);
    }

    /** What the site's limit and its circuits leave for charging beside this building load. */
    public Room room(BuildingLoad building) {
        double[] amps = new double[freeAmps.length * LINES];
        for (int row = 0; row < amps.length; row++) {
            int circuit = row / LINES;
            amps[row] = freeAmps[circuit]
                    - (carriesBuilding[circuit] ? building.lineAmps().get(row % LINES) : 0);
        }
        return new Room(this, site.limitKw() - building.kw(), amps);
    }

    private Socket socketOf(Charger charger, boolean listed) {
        int[] rows = pathFrom(charger.circuitId()).stream()
                .flatMapToInt(circuit ->
                        IntStream.rangeClosed(1, LINES).filter(charger::loads).map(line -> circuit * LINES + line - 1))
                .toArray();
        return new Socket(charger, listed, site.policy().pacing().idealCars(), charger.kwPerAmp(), rows);
    }

    private List<Integer> pathFrom(@Nullable String circuitId) {
        List<Integer> path = new ArrayList<>();
        String id = circuitId;
        while (id != null) {
            int index = Objects.requireNonNull(circuitIndex.get(id));
            path.add(index);
            id = site.circuits().get(index).parentId();
        }
        return path;
    }
}
