package dev.highwater.connectors.ocpp.session;

/** Hears of what bears on a connector's charging profiles. */
public interface PortListener {
    /** A transaction has just begun, so it has no profile of its own. */
    void began(int connectorId, String transactionId);

    /** What the connector's profiles are is in doubt, so its setpoint must be written again. */
    void needsProfiles(int connectorId);

    /** The charger has ended a transaction that we cannot place on a connector. */
    void doubtSessions();

    /** The charger has booted, and may have lost anything. */
    void booted();

    /** The connector now draws this much on its busiest phase. */
    void drew(int connectorId, double amps);
}
