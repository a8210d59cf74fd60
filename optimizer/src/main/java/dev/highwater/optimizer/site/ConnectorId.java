package dev.highwater.optimizer.site;

import dev.highwater.optimizer.check.Require;

/** One socket: a charger and a number counted from 1. */
public record ConnectorId(String chargerId, int number) implements Comparable<ConnectorId> {
    public ConnectorId {
        Require.id("chargerId", chargerId);
        Require.between("connectorId", number, 1, Charger.MAX_CONNECTORS);
    }

    @Override
    public int compareTo(ConnectorId other) {
        int byCharger = chargerId.compareTo(other.chargerId);
        return byCharger != 0 ? byCharger : Integer.compare(number, other.number);
    }

    @Override
    public String toString() {
        return chargerId + "/" + number;
    }
}
