package dev.highwater.optimizer.safety;

import dev.highwater.optimizer.grid.Socket;
import dev.highwater.optimizer.state.ConnectorState;

/** A connector with its wiring and the fallback that it ought to have. */
public record Port(ConnectorState state, Socket socket, double fallbackAmps) {

    /** The most that may flow at a moment, whichever of its setpoints turn out to be in force. */
    public double reservedAmps(long epochMillis) {
        if (socket.charger().unlimitedWhenOffline()) {
            return socket.charger().maxAmps();
        }
        double amps =
                Math.max(state.grants().mayOfferAmps(epochMillis), state.draw().excessAmps());
        return state.grants().everAccepted() ? amps : Math.max(amps, fallbackAmps);
    }

    /** The current that cannot be taken back from it: 0 for a charger that answers and obeys. */
    public double fixedAmps(Lease lease) {
        boolean heeds = state.online()
                && state.draw().excessAmps() == 0
                && !socket.charger().unlimitedWhenOffline()
                && !state.grants().unresponsive(lease.now());
        return heeds
                ? 0
                : Math.max(reservedAmps(lease.now().toEpochMilli()), reservedAmps(lease.borrowedUntilMillis()));
    }
}
