package dev.highwater.optimizer.plan;

/** A planning algorithm: a pure function, safe to run on any thread. */
public interface Planner {
    Proposal plan(Problem problem);
}
