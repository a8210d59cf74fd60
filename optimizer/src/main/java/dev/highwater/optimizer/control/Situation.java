package dev.highwater.optimizer.control;

import dev.highwater.optimizer.grid.BuildingLoad;
import dev.highwater.optimizer.grid.Cap;
import dev.highwater.optimizer.grid.Room;
import dev.highwater.optimizer.safety.Lease;
import dev.highwater.optimizer.safety.Port;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A site's connectors and what is left for them, at one moment.
 *
 * @param room what the wires leave beside the building
 * @param signalCap what DR signals leave
 * @param cap the tightest of that, a signal that is about to start, and what the transformer leaves
 */
record Situation(
        Lease lease,
        List<Port> ports,
        BuildingLoad building,
        Room room,
        @Nullable Cap signalCap,
        @Nullable Cap cap) {
    Instant now() {
        return lease.now();
    }

    /** True when the building has grown into room that the latest setpoints hand out. */
    boolean overloaded() {
        Room left = room.under(cap);
        ports.forEach(
                port -> left.take(port.socket(), Math.max(port.state().grants().limitAmps(), port.fixedAmps(lease))));
        return ports.stream()
                .anyMatch(port -> port.state().grants().limitAmps() > 0 && left.fitsAmps(port.socket()) < -1e-6);
    }
}
