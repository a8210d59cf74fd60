package dev.highwater.optimizer.safety;

import dev.highwater.optimizer.grid.BuildingLoad;
import dev.highwater.optimizer.grid.Room;
import dev.highwater.optimizer.grid.Socket;
import dev.highwater.optimizer.grid.Wiring;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.site.Site;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The limits that chargers keep when they hear no more from us, safe all together. */
public final class Fallbacks {
    private Fallbacks() {}

    /**
     * Shares the room evenly among listed chargers' connectors, the first in the site file first where there is not
     * a minimum for all. Unlisted chargers get none: their number is unknown.
     */
    public static Map<ConnectorId, Double> share(Site site, Wiring wiring, BuildingLoad cautious) {
        Room room = wiring.room(cautious);
        Map<ConnectorId, Double> amps = new HashMap<>();
        List<ConnectorId> rising = new ArrayList<>();
        for (Charger charger : site.chargers()) {
            for (int number = 1; number <= charger.connectors(); number++) {
                ConnectorId id = new ConnectorId(charger.id(), number);
                if (charger.unlimitedWhenOffline()) {
                    room.take(wiring.socket(id), charger.maxAmps());
                    amps.put(id, Math.floor(charger.maxAmps()));
                } else {
                    rising.add(id);
                }
            }
        }
        while (!rising.isEmpty()) {
            List<ConnectorId> raised = new ArrayList<>();
            for (ConnectorId id : rising) {
                Socket socket = wiring.socket(id);
                double has = amps.getOrDefault(id, 0.0);
                double next = Math.max(has + 1, Math.ceil(socket.charger().minAmps()));
                if (next <= socket.charger().maxAmps() && next - has <= room.fitsAmps(socket) + 1e-9) {
                    room.take(socket, next - has);
                    amps.put(id, next);
                    raised.add(id);
                }
            }
            rising = raised;
        }
        return amps;
    }
}
