package dev.highwater.connectors.ocpp.rpc;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A protocol version, with its own spelling of the error for a malformed message. */
public enum OcppVersion {
    V16("ocpp1.6", "FormationViolation"),
    V201("ocpp2.0.1", "FormatViolation");

    private final String subprotocol;
    private final String formatError;

    OcppVersion(String subprotocol, String formatError) {
        this.subprotocol = subprotocol;
        this.formatError = formatError;
    }

    /** The first that we speak, since chargers list them by preference. */
    public static Optional<OcppVersion> among(List<String> offered) {
        return offered.stream()
                .flatMap(name -> Arrays.stream(values()).filter(version -> version.subprotocol.equals(name)))
                .findFirst();
    }

    public String subprotocol() {
        return subprotocol;
    }

    public String formatError() {
        return formatError;
    }
}
