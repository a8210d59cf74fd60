package dev.highwater.connectors.ocpp.dialect;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.avro.OcppSession;
import dev.highwater.connectors.ocpp.rpc.Json;
import dev.highwater.connectors.ocpp.session.Journal;
import dev.highwater.connectors.ocpp.session.Port;
import dev.highwater.connectors.ocpp.session.Reported;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The plugs of one OCPP 2.0.1 EVSE, which charges one car at a time but gives a status for each. The plug in use speaks
 * for the EVSE; the others are meanwhile Available or Unavailable, as the charger pleases.
 */
final class Plugs {
    private static final int MOST = 8;
    private static final Set<String> ALARMS = Set.of("Problem", "Tripped", "Overload");

    private final Port port;
    private final Journal journal;
    private final Map<Integer, Status> statuses = new TreeMap<>();
    private @Nullable String alarm;

    /** The EVSE has the first of these that any of its plugs has. */
    private enum Status {
        OCCUPIED,
        FAULTED,
        AVAILABLE,
        UNAVAILABLE
    }

    Plugs(Port port, Journal journal) {
        this.port = port;
        this.journal = journal;
    }

    void status(int number, String word) {
        Status status = switch (word) {
            case "Occupied" -> Status.OCCUPIED;
            case "Faulted" -> Status.FAULTED;
            case "Available", "Reserved" -> Status.AVAILABLE;
            case "Unavailable" -> Status.UNAVAILABLE;
            default -> null;
        };
        if (status == null) {
            return;
        }
        int plug = Math.max(1, Math.min(MOST, number));
        inUse(0);
        statuses.put(plug, status);
        if (plug > port.stored().getPlugs()) {
            port.stored().setPlugs(plug);
            journal.stateChanged();
        }
        inUse(0);
        Integer inUse = sessionPlug();
        if (inUse == null) {
            tell(
                    Collections.min(statuses.values()),
                    statuses.size() >= port.stored().getPlugs());
        } else if (inUse == plug) {
            tell(status, true);
        }
    }

    /** Notes the session's plug: the one that an event names, or with 0 the only one that is occupied. */
    void inUse(int named) {
        OcppSession session = port.stored().getSession();
        if (session == null || session.getPlug() != null) {
            return;
        }
        List<Integer> occupied = statuses.keySet().stream()
                .filter(plug -> statuses.get(plug) == Status.OCCUPIED)
                .toList();
        int plug = named >= 1 && named <= MOST ? named : occupied.size() == 1 ? occupied.get(0) : 0;
        if (plug > 0) {
            session.setPlug(plug);
            journal.stateChanged();
        }
    }

    /** No status follows if the car stays. */
    void transactionEnded() {
        if (statuses.containsValue(Status.OCCUPIED) && !port.occupied()) {
            port.plugged();
        }
    }

    /** A status has no error code; that comes, before or after it, in an event of the part that has failed. */
    void event(JsonNode event) {
        if (ALARMS.contains(event.path("variable").path("name").asText())) {
            boolean raised = event.path("actualValue").asText().equalsIgnoreCase("true")
                    && !event.path("cleared").asBoolean();
            String code = Json.text(event.path("techCode"));
            alarm = !raised
                    ? null
                    : code != null ? code : Json.text(event.path("component").path("name"));
            if (alarm != null && port.stored().getErrorCode() != null && statuses.containsValue(Status.FAULTED)) {
                port.fault(alarm);
            }
        }
    }

    private @Nullable Integer sessionPlug() {
        OcppSession session = port.stored().getSession();
        return session == null || session.getClosed() ? null : session.getPlug();
    }

    private void tell(Status status, boolean ofAllPlugs) {
        switch (status) {
            case OCCUPIED -> port.plugged();
            case FAULTED -> port.fault(Objects.requireNonNullElse(alarm, "Faulted"));
            case AVAILABLE -> port.report(Reported.EMPTY);
            case UNAVAILABLE -> {
                if (ofAllPlugs) {
                    port.fault("Unavailable");
                }
            }
        }
    }
}
