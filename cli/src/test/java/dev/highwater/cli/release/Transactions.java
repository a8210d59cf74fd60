package dev.highwater.cli.release;

import dev.highwater.cli.release.Installation.Server;

/** A car on a charger of each OCPP version. Registers start well above zero, so only the gateway knows their base. */
final class Transactions implements AutoCloseable {
    static final String CHARGER_16 = "wall-16";
    static final String CHARGER_201 = "wall-201";
    static final String TAG = "04A2B3C4";

    private static final int START_WH = 70_000;

    private final Installation installation;
    private final ChargePoint charger16;
    private final ChargePoint charger201;

    Transactions(Installation installation) {
        this.installation = installation;
        charger16 = new ChargePoint(installation.address(Server.OCPP, "/ocpp/" + CHARGER_16), "ocpp1.6");
        charger201 = new ChargePoint(installation.address(Server.OCPP, "/ocpp/" + CHARGER_201), "ocpp2.0.1");
    }

    /** Returns the id that the gateway gave the OCPP 1.6 transaction. */
    int start() {
        charger16.call("BootNotification", """
                {"chargePointVendor": "Example", "chargePointModel": "Wall"}""");
        charger201.call("BootNotification", """
                {"reason": "PowerUp", "chargingStation": {"vendorName": "Example", "model": "Wall"}}""");
        event("Started", 0, "CablePluggedIn", 0);
        return charger16
                .call("StartTransaction", """
                        {"connectorId": 1, "idTag": "%s", "meterStart": %d, "timestamp": "%s"}""".formatted(TAG, START_WH, installation.now()))
                .get("transactionId")
                .asInt();
    }

    void report(int transactionId, int takenWh) {
        event("Updated", 1, "MeterValuePeriodic", takenWh);
        charger16.call("MeterValues", """
                {"connectorId": 1, "transactionId": %d, "meterValue": [
                  {"timestamp": "%s", "sampledValue": [{"value": "%d"}]}]}""".formatted(transactionId, installation.now(), START_WH + takenWh));
    }

    void stop(int transactionId, int takenWh) {
        event("Ended", 2, "EVDeparted", takenWh);
        charger16.call("StopTransaction", """
                {"transactionId": %d, "meterStop": %d, "timestamp": "%s"}""".formatted(transactionId, START_WH + takenWh, installation.now()));
    }

    @Override
    public void close() {
        charger16.close();
        charger201.close();
    }

    /** Only the first names the connector, as the specification has it. */
    private void event(String type, int sequence, String trigger, int takenWh) {
        charger201.call("TransactionEvent", """
                {"eventType": "%s", "seqNo": %d, "triggerReason": "%s", "timestamp": "%4$s", %5$s
                 "transactionInfo": {"transactionId": "morning"},
                 "meterValue": [{"timestamp": "%4$s", "sampledValue": [{"value": %6$d}]}]}""".formatted(
                        type,
                        sequence,
                        trigger,
                        installation.now(),
                        sequence == 0 ? "\"evse\": {\"id\": 1, \"connectorId\": 1}," : "",
                        START_WH + takenWh));
    }
}
