package dev.highwater.connectors.ocpp.session;

import dev.highwater.avro.OcppConnector;
import dev.highwater.avro.OcppSession;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens, names and ends the sessions of one connector in its stored state. */
final class Stay {
    private static final int ENDED_REMEMBERED = 8;

    private final OcppConnector stored;
    private final Journal journal;

    Stay(OcppConnector stored, Journal journal) {
        this.stored = stored;
        this.journal = journal;
    }

    @Nullable
    OcppSession open() {
        OcppSession session = stored.getSession();
        return session == null || session.getClosed() ? null : session;
    }

    /** The session of this transaction, even if a status has closed it. */
    @Nullable
    OcppSession of(String transactionId) {
        OcppSession session = stored.getSession();
        return session != null && transactionId.equals(session.getTransactionId()) ? session : null;
    }

    boolean hasEnded(String transactionId) {
        return stored.getEndedTransactionIds().contains(transactionId);
    }

    /** A car that only a status or a reading shows. */
    void openUnnamed(Instant now) {
        replace("seen-" + now.toEpochMilli(), now).setAdopted(true);
    }

    /** Gives the transaction to the unnamed session, if one is open, so that a stay keeps one id throughout. */
    OcppSession name(String transactionId, Instant now) {
        OcppSession session = open();
        if (session == null || session.getTransactionId() != null) {
            // The controller has seen a closed session end, so its transaction comes back under another id.
            boolean again = of(transactionId) != null || hasEnded(transactionId);
            session = replace(again ? transactionId + "-" + now.toEpochMilli() : transactionId, now);
        }
        session.setTransactionId(transactionId);
        stored.setEndedTransactionIds(stored.getEndedTransactionIds().stream()
                .filter(ended -> !ended.equals(transactionId))
                .toList());
        journal.stateChanged();
        return session;
    }

    /** A start proves that the transaction before it is over. */
    OcppSession begin(String transactionId, Instant now) {
        OcppSession previous = stored.getSession();
        if (previous != null && previous.getTransactionId() != null) {
            end(previous.getTransactionId());
        }
        OcppSession session = name(transactionId, now);
        session.setAdopted(false);
        return session;
    }

    /** Ends the stay but keeps its transaction in mind: the charger may yet prove to be running it. */
    void close() {
        OcppSession session = open();
        if (session != null) {
            session.setClosed(true);
            stored.setSession(session.getTransactionId() == null ? null : session);
            journal.stateChanged();
        }
    }

    void end(String transactionId) {
        if (of(transactionId) != null) {
            stored.setSession(null);
        }
        rememberEnded(transactionId);
    }

    private OcppSession replace(String sessionId, Instant now) {
        OcppSession session = OcppSession.newBuilder()
                .setSessionId(sessionId)
                .setKnownSince(now)
                .build();
        stored.setSession(session);
        journal.stateChanged();
        return session;
    }

    private void rememberEnded(String transactionId) {
        List<String> ended = new ArrayList<>(stored.getEndedTransactionIds());
        ended.remove(transactionId);
        ended.add(transactionId);
        stored.setEndedTransactionIds(
                List.copyOf(ended.subList(Math.max(0, ended.size() - ENDED_REMEMBERED), ended.size())));
        journal.stateChanged();
    }
}
