package dev.highwater.optimizer.baseline;

import dev.highwater.optimizer.plan.Planner;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.Proposal;
import java.util.List;

/** Gives no orders, so the allocator shares the current evenly, afresh whenever a car comes, fills or leaves. */
public final class EqualSharePlanner implements Planner {
    @Override
    public Proposal plan(Problem problem) {
        return new Proposal(List.of(), null, List.of(), List.of(), null);
    }
}
