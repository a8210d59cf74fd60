package dev.highwater.connectors.ocpp.profile;

import dev.highwater.avro.OcppSession;
import dev.highwater.connectors.ocpp.rpc.Request;
import dev.highwater.connectors.ocpp.session.Port;
import dev.highwater.connectors.ocpp.session.Station;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Clears the profiles of earlier operators, which would outrank ours or, in OCPP 2.0.1, get them rejected. */
final class Leftovers {
    /** Stands for the default profiles, which are cleared on all connectors at once. */
    private static final int WHOLE_CHARGER = 0;

    private final Station station;
    private final Requests requests;
    private final Errands errands;
    private final Runnable rewriteAll;
    private final Map<Integer, Errands.Errand> unanswered = new HashMap<>();

    /** Clearings that we have not waited for. Whenever one takes effect, it takes our own profiles too. */
    private final Set<Integer> overtaken = new HashSet<>();

    Leftovers(Station station, Requests requests, Errands errands, Runnable rewriteAll) {
        this.station = station;
        this.requests = requests;
        this.errands = errands;
        this.rewriteAll = rewriteAll;
    }

    void restart() {
        unanswered.clear();
        overtaken.clear();
    }

    /** Only ever at the first contact, since the charger is unrestricted until it has our default. */
    void clearDefaults() {
        if (!station.stored().getCleared() && !unanswered.containsKey(WHOLE_CHARGER)) {
            clear(
                    WHOLE_CHARGER,
                    requests.clearDefaultProfiles(),
                    () -> station.stored().setCleared(true));
        }
    }

    /** At the first contact, and for a transaction that began without us. */
    boolean dueOn(Port port) {
        OcppSession session = port.stored().getSession();
        return (!port.stored().getCleared() || (session != null && session.getAdopted()))
                && !unanswered.containsKey(port.id());
    }

    void clearTransaction(Port port) {
        OcppSession session = port.stored().getSession();
        clear(port.id(), requests.clearTransactionProfiles(port.id()), () -> {
            port.stored().setCleared(true);
            if (session != null) {
                session.setAdopted(false);
            }
        });
    }

    /** Notes that profiles are now being written here. True while a clearing that bears on them may yet be answered. */
    boolean overtake(Port port) {
        boolean pending = false;
        for (int key : List.of(WHOLE_CHARGER, port.id())) {
            Errands.Errand errand = unanswered.get(key);
            if (errand != null) {
                overtaken.add(key);
                pending |= errand.pending();
            }
        }
        return pending;
    }

    private void clear(int key, Request request, Runnable noteDone) {
        Supplier<@Nullable Request> eachTry = () -> {
            rewriteIfOvertaken(key);
            return request;
        };
        unanswered.put(key, errands.add(Errands.Turn.BEFORE_PROFILES, eachTry, answer -> {
            if (answer.conclusive()) {
                unanswered.remove(key);
                noteDone.run();
                station.journal().stateChanged();
            }
            rewriteIfOvertaken(key);
        }));
    }

    private void rewriteIfOvertaken(int key) {
        if (overtaken.remove(key)) {
            rewriteAll.run();
        }
    }
}
