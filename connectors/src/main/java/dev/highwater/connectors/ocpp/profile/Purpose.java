package dev.highwater.connectors.ocpp.profile;

/** The two profiles that each connector gets. The charger's own maximum profile is left to its installer. */
public enum Purpose {
    /** Binds any transaction that has no profile of its own. */
    DEFAULT("TxDefaultProfile", 1),
    /** Steers the running transaction, and ends with it. */
    TRANSACTION("TxProfile", 2);

    private final String wireName;
    private final int idDigit;

    Purpose(String wireName, int idDigit) {
        this.wireName = wireName;
        this.idDigit = idDigit;
    }

    public String wireName() {
        return wireName;
    }

    /** Fixed per connector and purpose, so that a write replaces its predecessor and nothing else. */
    int profileId(int connectorId) {
        return connectorId * 10 + idDigit;
    }
}
