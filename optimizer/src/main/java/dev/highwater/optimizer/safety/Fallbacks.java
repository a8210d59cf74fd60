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
import java.util.stream.IntStream;

/** The limits that chargers keep when they hear no more from us, safe all together. */
public final class Fallbacks {
    private Fallbacks() {}

    /**
     * Shares the room evenly among listed chargers' connectors, the first in the site file first where there is not
     * a minimum for all. Unlisted chargers get none: their number is unknown.
     *
     * @param unbounded connectors that may draw their maximum whatever they are told
     * @param voltsRatio the supply's voltage over the nominal one
     */
    public static Map<ConnectorId, Double> share(
            Site site, Wiring wiring, BuildingLoad cautious, List<ConnectorId> unbounded, double voltsRatio) {
        Room room = wiring.room(cautious);
        Map<ConnectorId, Double> amps = new HashMap<>();
        for (ConnectorId id : unbounded) {
            Socket socket = wiring.socket(id).atVolts(voltsRatio);
            room.take(socket, socket.charger().maxAmps());
            amps.put(
                    id,
                    socket.listed() && socket.charger().unlimitedWhenOffline()
                            ? Math.floor(socket.charger().maxAmps())
                            : 0);
        }
        List<ConnectorId> rising = new ArrayList<>();
        for (Charger charger : site.chargers()) {
            IntStream.rangeClosed(1, charger.connectors())
                    .mapToObj(number -> new ConnectorId(charger.id(), number))
                    .filter(id -> !amps.containsKey(id))
                    .forEach(rising::add);
        }
        while (!rising.isEmpty()) {
            List<ConnectorId> raised = new ArrayList<>();
            for (ConnectorId id : rising) {
                Socket socket = wiring.socket(id).atVolts(voltsRatio);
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
