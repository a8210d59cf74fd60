package dev.highwater.connectors.ocpp.session;

/** What a charger can be asked to send about a connector. */
public enum Question {
    /** An event of the transaction that runs there, if one does. Only OCPP 2.0.1 has it. */
    TRANSACTION,
    STATUS,
    METER
}
