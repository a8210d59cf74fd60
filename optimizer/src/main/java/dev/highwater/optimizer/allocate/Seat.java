package dev.highwater.optimizer.allocate;

import dev.highwater.optimizer.grid.Bound;
import dev.highwater.optimizer.output.Reason;
import dev.highwater.optimizer.safety.Port;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.state.Order;
import dev.highwater.optimizer.state.Session;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One car in one round of allocation. */
final class Seat {
    final Port port;
    final Session session;
    final @Nullable Order order;
    final double fixedAmps;
    final double minAmps;

    /** The most that the car can use. */
    final double usableAmps;

    /** What an amp of pilot draws, given the phases that the car uses. */
    final double kwPerAmp;

    double amps;
    Bound bound = Bound.of(Reason.PLAN);

    Seat(Port port, Session session, @Nullable Order order, double fixedAmps, boolean idealCars) {
        this.port = port;
        this.session = session;
        this.order = order;
        this.fixedAmps = fixedAmps;
        Charger charger = port.socket().charger();
        double carMinAmps =
                Math.max(session.wish().minAmps(), session.appetite().minAmps());
        minAmps = idealCars
                ? 0
                : Math.min(
                        Math.floor(charger.maxAmps()), Math.ceil(Math.max(1, Math.max(charger.minAmps(), carMinAmps))));
        Double acceptsAmps = session.appetite().acceptsAmps();
        usableAmps = port.socket()
                .legalAmps(acceptsAmps == null ? charger.maxAmps() : Math.max(minAmps, acceptsAmps), idealCars);
        kwPerAmp = port.state().draw().kwPerAmp(charger);
    }

    boolean running() {
        return session.turns().running();
    }

    boolean hasWaited(Duration time, Instant now) {
        return !now.isBefore(session.turns().since().plus(time));
    }

    /** Cars without an order are new, or the planner has failed: they come first, the emptiest ahead. */
    double rank() {
        return order != null
                ? order.rank()
                : 1e12
                        - session.energy().kwh()
                                / (session.wish().priority()
                                        * port.socket().charger().priority());
    }

    double drawKw(double pilotAmps) {
        Double acceptsAmps = session.appetite().acceptsAmps();
        if (!session.appetite().hungry()) {
            return 0;
        }
        return kwPerAmp * (acceptsAmps == null ? pilotAmps : Math.min(pilotAmps, acceptsAmps));
    }
}
