package dev.highwater.optimizer.plan;

import dev.highwater.optimizer.grid.Socket;
import dev.highwater.optimizer.learn.Belief;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.state.Order;
import dev.highwater.optimizer.state.Session;

/**
 * A car that is plugged in and takes current.
 *
 * @param maxKw the most that it draws, as far as that has been seen
 * @param kwPerAmp what it draws for each amp of pilot
 */
public record Car(ConnectorId connector, Session session, Socket socket, double maxKw, double kwPerAmp, Belief belief) {
    public double priority() {
        return session.wish().priority() * socket.charger().priority();
    }

    public double takenKwh() {
        return session.energy().kwh();
    }

    public Order order(double kw, double rank, boolean takesSpare) {
        return new Order(connector, session.id(), kw, 0, rank, takesSpare, null);
    }

    /** The kW that limits set aside for each kW that it draws: more than 1 when it leaves phases or pilot unused. */
    public double reservedPerKw() {
        return Math.max(1, socket.kwPerAmp() / kwPerAmp);
    }
}
