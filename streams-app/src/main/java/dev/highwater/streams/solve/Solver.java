package dev.highwater.streams.solve;

import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.Proposal;
import java.util.concurrent.CompletableFuture;

/** Answers planning problems for the stream threads, which never wait for it. */
public interface Solver {
    /** False while more problems would only queue, and grow stale there. */
    boolean hasRoom();

    /** Always completes, with a {@link java.util.concurrent.TimeoutException} if the planner takes too long. */
    CompletableFuture<Proposal> solve(Problem problem);
}
