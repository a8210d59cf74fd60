package dev.highwater.simulator.optimum;

import dev.highwater.optimizer.grid.Room;
import dev.highwater.optimizer.grid.Socket;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.simulator.bill.Quarters;
import dev.highwater.simulator.replay.Visit;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;

/**
 * A quarter hour, or part of one, in which each car draws one power.
 *
 * @param capKw the mean room for charging
 * @param circuitAmps the mean room on each row of the wiring that these cars could fill
 */
record Piece(
        int quarter, Instant start, Instant end, List<Visit> visits, double capKw, Map<Integer, Double> circuitAmps) {
    /** The quarters in which a car is there; if {@code finely}, those that could overload are cut at every change. */
    static List<Piece> cut(Hindsight facts, boolean finely) {
        Quarters quarters = facts.quarters;
        Map<Integer, List<Visit>> present = new TreeMap<>();
        for (Visit visit : facts.visits) {
            for (int q = quarters.indexOf(visit.arrival()); quarters.startOf(q).isBefore(visit.departure()); q++) {
                present.computeIfAbsent(q, key -> new ArrayList<>()).add(visit);
            }
        }
        NavigableSet<Instant> changes = facts.changes();
        List<Piece> pieces = new ArrayList<>();
        present.forEach((quarter, visits) -> {
            List<Instant> edges = new ArrayList<>(List.of(quarters.startOf(quarter)));
            edges.addAll(changes.subSet(quarters.startOf(quarter), false, quarters.startOf(quarter + 1), false));
            edges.add(quarters.startOf(quarter + 1));
            Piece whole = spanning(facts, quarter, edges, visits);
            if (finely && couldOverload(facts, edges, visits)) {
                for (int i = 1; i < edges.size(); i++) {
                    pieces.add(spanning(facts, quarter, edges.subList(i - 1, i + 1), visits));
                }
            } else {
                pieces.add(whole);
            }
        });
        return pieces;
    }

    double hours() {
        return Hours.between(start, end);
    }

    Instant firstMoment(Visit visit) {
        return visit.arrival().isAfter(start) ? visit.arrival() : start;
    }

    Instant lastMoment(Visit visit) {
        return visit.departure().isBefore(end) ? visit.departure() : end;
    }

    private static Piece spanning(Hindsight facts, int quarter, List<Instant> edges, List<Visit> candidates) {
        Instant start = edges.get(0);
        Instant end = edges.get(edges.size() - 1);
        List<Visit> visits = candidates.stream()
                .filter(visit ->
                        visit.arrival().isBefore(end) && visit.departure().isAfter(start))
                .filter(visit -> visit.energyKwh() > 0)
                .toList();
        double capKw = 0;
        Map<Integer, Double> circuitAmps = new TreeMap<>();
        Set<Integer> tight = new HashSet<>();
        for (int i = 1; i < edges.size(); i++) {
            double share = Hours.between(edges.get(i - 1), edges.get(i)) / Hours.between(start, end);
            Room room = facts.roomAt(edges.get(i - 1));
            Room left = afterFullPower(facts, room, visits);
            capKw += share * Math.max(0, room.kw());
            for (int row = 0; row < room.rows(); row++) {
                circuitAmps.merge(row, share * Math.max(0, room.amps(row)), Double::sum);
                if (left.amps(row) < 0) {
                    tight.add(row);
                }
            }
        }
        circuitAmps.keySet().retainAll(tight);
        return new Piece(quarter, start, end, visits, capKw, circuitAmps);
    }

    private static boolean couldOverload(Hindsight facts, List<Instant> edges, List<Visit> visits) {
        return edges.subList(0, edges.size() - 1).stream()
                .map(edge -> afterFullPower(facts, facts.roomAt(edge), visits))
                .anyMatch(left ->
                        visits.stream().anyMatch(visit -> left.fitsAmps(facts.wiring.socket(visit.connector())) < 0));
    }

    private static Room afterFullPower(Hindsight facts, Room room, List<Visit> visits) {
        Room left = room.copy();
        for (Visit visit : visits) {
            Socket socket = facts.wiring.socket(visit.connector());
            left.take(socket, socket.charger().maxAmps());
        }
        return left;
    }
}
