package dev.highwater.connectors.ocpp.session;

/** What a charger says of a connector, in words that both OCPP versions map to. */
public enum Reported {
    EMPTY,
    /** Before or after charging; a car may be there. */
    WAITING,
    CHARGING,
    SUSPENDED_BY_CHARGER,
    SUSPENDED_BY_CAR,
    FAULTED;

    boolean suspended() {
        return this == SUSPENDED_BY_CHARGER || this == SUSPENDED_BY_CAR;
    }

    boolean inTransaction() {
        return this == CHARGING || suspended();
    }
}
