package dev.highwater.connectors.ocpp.session;

import dev.highwater.avro.OcppClearance;
import dev.highwater.avro.OcppConnector;
import dev.highwater.avro.OcppSession;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Opens, names and ends the sessions of one connector in its stored state. */
final class Stay {
    private static final int ENDED_REMEMBERED = 8;

    private final OcppConnector stored;
    private final Journal journal;
    private final Offer offer;

    Stay(OcppConnector stored, Journal journal, Offer offer) {
        this.stored = stored;
        this.journal = journal;
        this.offer = offer;
    }

    static String unnamedId(Instant now) {
        return "seen-" + now.toEpochMilli();
    }

    /** The session that nothing has closed, whether or not its car may charge. */
    @Nullable
    OcppSession current() {
        OcppSession session = stored.getSession();
        return session == null || session.getClosed() ? null : session;
    }

    /** The current session, if its car may charge. */
    @Nullable
    OcppSession open() {
        OcppSession session = current();
        return session != null && session.getClearance() == OcppClearance.GRANTED ? session : null;
    }

    /** The session of this transaction, even if a status has closed it. */
    @Nullable
    OcppSession of(String transactionId) {
        OcppSession session = stored.getSession();
        return session != null
                        && (transactionId.equals(session.getTransactionId())
                                || transactionId.equals(session.getFirstTransactionId()))
                ? session
                : null;
    }

    boolean hasEnded(String transactionId) {
        return stored.getEndedTransactionIds().contains(transactionId);
    }

    /** A car that only a status or a reading shows. */
    void openUnnamed(Instant now) {
        replace(unnamedId(now), OcppClearance.GRANTED, now).setAdopted(true);
    }

    /** Gives the transaction to the current session, if there is one, so that a stay keeps one id throughout. */
    OcppSession name(String transactionId, OcppClearance clearance, Instant now) {
        OcppSession session = current();
        if (session == null) {
            // The controller has seen a closed session end, so its transaction comes back under another id.
            boolean again = of(transactionId) != null || hasEnded(transactionId);
            session = replace(again ? transactionId + "-" + now.toEpochMilli() : transactionId, clearance, now);
        }
        if (session.getFirstTransactionId() == null) {
            session.setFirstTransactionId(session.getTransactionId());
        }
        session.setTransactionId(transactionId);
        stored.setEndedTransactionIds(stored.getEndedTransactionIds().stream()
                .filter(ended -> !ended.equals(transactionId))
                .toList());
        journal.stateChanged();
        return session;
    }

    /** A start proves that the transaction before it is over. */
    OcppSession begin(String transactionId, OcppClearance clearance, Instant now) {
        OcppSession previous = stored.getSession();
        if (previous != null && previous.getTransactionId() != null) {
            end(previous.getTransactionId());
        }
        OcppSession session = name(transactionId, clearance, now);
        session.setAdopted(false);
        return session;
    }

    /** A session that has been granted stays so: a refused tag is then one that tried to stop it. */
    void clear(OcppClearance clearance) {
        OcppSession session = current();
        if (session != null
                && open() == null
                && clearance != OcppClearance.AWAITED
                && clearance != session.getClearance()) {
            session.setClearance(clearance);
            journal.stateChanged();
        }
    }

    /** Ends the stay but keeps its transaction in mind: the charger may yet prove to be running it. */
    void close() {
        OcppSession session = current();
        if (session != null) {
            session.setClosed(true);
            stored.setSession(session.getTransactionId() == null ? null : session);
            journal.stateChanged();
        }
    }

    void end(String transactionId) {
        OcppSession session = of(transactionId);
        if (session != null) {
            stored.setSession(null);
        }
        (session == null ? List.of(transactionId) : idsOf(session)).forEach(this::rememberEnded);
    }

    private static List<String> idsOf(OcppSession session) {
        return Stream.of(session.getFirstTransactionId(), session.getTransactionId())
                .filter(Objects::nonNull)
                .toList();
    }

    /** A car that starts on an offer keeps the id under which it was given current. */
    private OcppSession replace(String sessionId, OcppClearance clearance, Instant now) {
        String offered = offer.end();
        OcppSession session = OcppSession.newBuilder()
                .setSessionId(offered != null && clearance == OcppClearance.GRANTED ? offered : sessionId)
                .setKnownSince(now)
                .setClearance(clearance)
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
