package dev.highwater.connectors.ocpp.profile;

import dev.highwater.avro.OcppSession;
import dev.highwater.connectors.ocpp.rpc.Request;
import dev.highwater.connectors.ocpp.session.Condition;
import dev.highwater.connectors.ocpp.session.Port;
import dev.highwater.connectors.ocpp.session.Question;
import dev.highwater.connectors.ocpp.session.Station;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Asks a charger for what it has not said by itself. */
final class Questions {
    private final Station station;
    private final Requests requests;
    private final Errands errands;

    /** So that a charger which keeps changing its status cannot make the queue grow. */
    private final Set<Key> unsent = new HashSet<>();

    private record Key(int connectorId, Question question) {}

    Questions(Station station, Requests requests, Errands errands) {
        this.station = station;
        this.requests = requests;
        this.errands = errands;
    }

    /** Each is left out if the charger has told by its turn, as most do. */
    void afterConnecting() {
        unsent.clear();
        for (Port port : station.ports()) {
            Condition condition = port.condition();
            Errands.Turn turn = condition.known() ? Errands.Turn.WHEN_IDLE : Errands.Turn.BEFORE_PROFILES;
            add(port, Question.TRANSACTION, turn, () -> port.inDoubt() || !condition.known());
            add(port, Question.STATUS, turn, () -> !condition.said());
        }
    }

    void ask(Port port, Question question) {
        Key key = new Key(port.id(), question);
        if (unsent.add(key)) {
            add(port, question, Errands.Turn.WHEN_IDLE, () -> {
                unsent.remove(key);
                return port.occupied();
            });
        }
    }

    private void add(Port port, Question question, Errands.Turn turn, BooleanSupplier needed) {
        errands.add(
                turn,
                () -> needed.getAsBoolean() ? askFirstPlug(port, question, turn) : null,
                answer -> port.asked(question, answer));
    }

    /** OCPP 2.0.1 gives a status for one plug at a time. Only the car's matters, where that is known. */
    private @Nullable Request askFirstPlug(Port port, Question question, Errands.Turn turn) {
        OcppSession session = port.stored().getSession();
        Integer inUse = session == null ? null : session.getPlug();
        int plugs = question == Question.STATUS && inUse == null ? port.stored().getPlugs() : 1;
        IntStream.rangeClosed(2, plugs)
                .forEach(plug -> errands.add(turn, () -> requests.ask(question, port.id(), plug), answer -> {}));
        return requests.ask(question, port.id(), inUse == null ? 1 : inUse);
    }
}
