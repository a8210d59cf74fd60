package dev.highwater.optimizer.published;

import dev.highwater.optimizer.lp.LinearProgram;
import dev.highwater.optimizer.lp.Solution;
import java.util.List;
import java.util.stream.Stream;

/** A paper's hard lower bound, made soft: a variable that earns more than anything else, up to the amount. */
record Promise(int kept, double amount) {
    private static final double TOLERANCE = 0.01;

    /** {@code row} holds what is given, negated, and is at most zero. */
    static Promise in(LinearProgram lp, int row, double amount, double gain) {
        int kept = lp.variable(0, amount, gain);
        lp.set(row, kept, 1);
        return new Promise(kept, amount);
    }

    /** The note, if any of the promises was broken. */
    static Stream<String> note(List<Promise> promises, Solution solution, String note) {
        return promises.stream().anyMatch(each -> solution.value(each.kept) < each.amount - TOLERANCE)
                ? Stream.of(note)
                : Stream.empty();
    }
}
