package dev.highwater.optimizer.safety;

import dev.highwater.optimizer.grid.Cap;
import dev.highwater.optimizer.grid.Room;
import dev.highwater.optimizer.grid.Socket;
import dev.highwater.optimizer.state.Grant;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Holds the limits that may be in force within every rating, now and at every later moment.
 *
 * <p>Reserved current only ever rises when a lease ends in a higher fallback, so those moments, and now, are the
 * only ones to check. A cut frees nothing here until it has been confirmed.
 */
public final class SafetyCheck {
    private final Lease lease;
    private final Room wanted;
    private final long[] momentsMillis;
    private final Room[] rooms;

    /** A limit and a fallback that are safe to issue; {@code waiting} when an unconfirmed cut held the limit down. */
    public record Terms(double limitAmps, double fallbackAmps, boolean waiting) {}

    /** The cap binds only the present: a DR limit or a hot transformer is not the business of the fallbacks. */
    public SafetyCheck(List<Port> ports, Room room, @Nullable Cap cap, Lease lease) {
        this.lease = lease;
        wanted = room.under(cap);
        momentsMillis = momentsToCheck(ports, lease);
        rooms = new Room[momentsMillis.length];
        for (int i = 0; i < rooms.length; i++) {
            rooms[i] = room.under(i == 0 ? cap : null);
            for (Port port : ports) {
                rooms[i].take(port.socket(), port.reservedAmps(momentsMillis[i]));
            }
        }
        ports.forEach(port -> wanted.take(port.socket(), port.fixedAmps(lease)));
    }

    /** The closest to a wanted limit that is legal and safe. Call it once for each port. */
    public Terms admit(Port port, double wantedAmps) {
        Socket socket = port.socket();
        // Even with every cut confirmed, the wanted limits must fit together.
        double fixedAmps = port.fixedAmps(lease);
        double fittingAmps = socket.legalAmps(Math.min(wantedAmps, fixedAmps + wanted.fitsAmps(socket) + 1e-7));
        wanted.take(socket, Math.max(0, fittingAmps - fixedAmps));

        double limitAmps = fittingAmps;
        double betweenAmps = Double.POSITIVE_INFINITY;
        double fallbackAmps = port.fallbackAmps();
        long borrowedUntil = lease.borrowedUntilMillis();
        long lentUntil = lease.lentUntilMillis();
        for (int i = 0; i < rooms.length; i++) {
            // Where too much is reserved, a port may keep what it was granted, but not grow into a worst case.
            double allowedAmps = Math.max(
                            port.state().grants().mayOfferAmps(momentsMillis[i]),
                            port.reservedAmps(momentsMillis[i]) + rooms[i].fitsAmps(socket))
                    + 1e-7;
            if (momentsMillis[i] < borrowedUntil) {
                limitAmps = Math.min(limitAmps, allowedAmps);
            } else if (momentsMillis[i] < lentUntil) {
                betweenAmps = Math.min(betweenAmps, allowedAmps);
            } else {
                fallbackAmps = Math.min(fallbackAmps, allowedAmps);
            }
        }
        limitAmps = socket.legalAmps(limitAmps);
        // Between the two expiries a lender is still at its limit, and a borrower already at its fallback.
        if (limitAmps > Math.min(betweenAmps, socket.wholeAmps(fallbackAmps))) {
            fallbackAmps = Math.min(fallbackAmps, betweenAmps);
        }
        return new Terms(limitAmps, socket.wholeAmps(fallbackAmps), limitAmps < fittingAmps - 1e-3);
    }

    /** Counts a setpoint that has just been issued. */
    public void reserve(Port before, Port after) {
        for (int i = 0; i < rooms.length; i++) {
            rooms[i].take(
                    before.socket(), after.reservedAmps(momentsMillis[i]) - before.reservedAmps(momentsMillis[i]));
        }
    }

    private static long[] momentsToCheck(List<Port> ports, Lease lease) {
        long nowMillis = lease.now().toEpochMilli();
        Set<Long> moments = new TreeSet<>(List.of(nowMillis, lease.borrowedUntilMillis(), lease.lentUntilMillis()));
        for (Port port : ports) {
            for (Grant grant : port.state().grants().list()) {
                if (grant.setpoint().limitAmps() < grant.setpoint().fallbackAmps()
                        && grant.switchMillis() > nowMillis) {
                    moments.add(grant.switchMillis());
                }
            }
        }
        return moments.stream().mapToLong(Long::longValue).toArray();
    }
}
