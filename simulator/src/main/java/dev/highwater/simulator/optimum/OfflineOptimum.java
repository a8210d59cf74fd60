package dev.highwater.simulator.optimum;

import dev.highwater.optimizer.grid.Room;
import dev.highwater.optimizer.grid.Socket;
import dev.highwater.simulator.replay.PowerRow;
import dev.highwater.simulator.replay.Visit;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * The highest worth of energy delivered, less the bill, that ideal cars and perfect foresight allow.
 *
 * <p>It is solved on quarter-hour means first. A mean can hide an overload, as when a car comes late in the quarter
 * and draws in full. Only then is it solved again, with quarters cut wherever the cars or the room change.
 */
public final class OfflineOptimum {
    private OfflineOptimum() {}

    /** By session and then by time. */
    public static List<PowerRow> solve(Hindsight facts) {
        List<PowerRow> rows = new OptimumProgram(facts, Piece.cut(facts, false)).solve();
        return overloads(facts, rows) ? new OptimumProgram(facts, Piece.cut(facts, true)).solve() : rows;
    }

    private static boolean overloads(Hindsight facts, List<PowerRow> rows) {
        Map<String, Socket> sockets = facts.visits.stream()
                .collect(Collectors.toMap(Visit::id, visit -> facts.wiring.socket(visit.connector())));
        NavigableSet<Instant> moments = facts.changes();
        rows.forEach(row -> moments.add(row.start()));
        Map<Instant, Room> left = new HashMap<>();
        for (PowerRow row : rows) {
            Socket socket = Objects.requireNonNull(sockets.get(row.sessionId()));
            for (Instant moment : moments.subSet(row.start(), row.end())) {
                Room room = left.computeIfAbsent(moment, facts::roomAt);
                room.take(socket, row.amps());
                if (room.fitsAmps(socket) < -1e-3) {
                    return true;
                }
            }
        }
        return false;
    }
}
