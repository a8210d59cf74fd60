package dev.highwater.simulator.ocpp;

/** The OCPP version that a virtual charger speaks. */
public enum Protocol {
    OCPP_1_6("ocpp1.6"),
    OCPP_2_0_1("ocpp2.0.1");

    final String subprotocol;

    Protocol(String subprotocol) {
        this.subprotocol = subprotocol;
    }

    /** The two alternate, for a mixed fleet. */
    public static Protocol inTurn(int chargerNumber) {
        return chargerNumber % 2 == 0 ? OCPP_1_6 : OCPP_2_0_1;
    }
}
