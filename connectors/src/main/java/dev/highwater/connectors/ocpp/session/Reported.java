package dev.highwater.connectors.ocpp.session;

/** What a charger says of a connector, in words that both OCPP versions map to. */
public enum Reported {
    EMPTY,
    /** A car may be there, and is not charging yet. */
    WAITING,
    CHARGING,
    SUSPENDED_BY_CHARGER,
    SUSPENDED_BY_CAR,
    /** A car is still there after its transaction. */
    FINISHED;

    boolean suspended() {
        return this == SUSPENDED_BY_CHARGER || this == SUSPENDED_BY_CAR;
    }

    public boolean inTransaction() {
        return this == CHARGING || suspended();
    }
}
