package dev.highwater.connectors.openadr;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.TreeSet;

/**
 * Settles overlapping events before anything is published. The controller takes the tightest of the signals it is
 * given, whereas in OpenADR a looser event of higher priority wins.
 */
final class Priorities {
    private static final Comparator<Claim> WINNER_FIRST = Comparator.comparing(
                    (Claim claim) -> claim.type() == Claim.Type.SUBSCRIPTION)
            .thenComparingLong(claim -> claim.event().priority())
            // OpenADR leaves ties open: take the lower cap, the higher level or the higher price.
            .thenComparingDouble(
                    claim -> claim.type().subject == Claim.Subject.CAPACITY ? claim.value() : -claim.value())
            .thenComparing(claim -> claim.event().id());

    private Priorities() {}

    /** The winning claim of one subject at every moment, in order and without overlaps. */
    static List<Claim> resolve(List<Claim> all, Claim.Subject subject) {
        List<Claim> claims = all.stream()
                .filter(claim -> claim.type().subject == subject)
                .sorted(Comparator.comparing(Claim::start))
                .toList();
        TreeSet<Instant> edges = new TreeSet<>();
        claims.forEach(claim -> edges.addAll(List.of(claim.start(), claim.end())));

        List<Claim> winners = new ArrayList<>();
        PriorityQueue<Claim> begun = new PriorityQueue<>(WINNER_FIRST);
        int next = 0;
        for (Instant edge : edges) {
            while (next < claims.size() && !claims.get(next).start().isAfter(edge)) {
                begun.add(claims.get(next++));
            }
            while (!begun.isEmpty() && !begun.element().end().isAfter(edge)) {
                begun.remove();
            }
            Instant nextEdge = edges.higher(edge);
            if (!begun.isEmpty() && nextEdge != null) {
                append(winners, begun.element().over(edge, nextEdge));
            }
        }
        return winners;
    }

    private static void append(List<Claim> winners, Claim piece) {
        int last = winners.size() - 1;
        if (last >= 0 && continues(winners.get(last), piece)) {
            winners.set(last, piece.over(winners.get(last).start(), piece.end()));
        } else {
            winners.add(piece);
        }
    }

    private static boolean continues(Claim before, Claim after) {
        return before.end().equals(after.start())
                && before.event().id().equals(after.event().id())
                && before.type() == after.type()
                && before.value() == after.value();
    }
}
