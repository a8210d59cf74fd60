package dev.highwater.optimizer.control;

import dev.highwater.optimizer.expected.ExpectedValuePlanner;
import dev.highwater.optimizer.plan.Planner;
import dev.highwater.optimizer.site.Algorithm;

/** The planner behind each algorithm's name. */
public final class Planners {
    private Planners() {}

    public static Planner of(Algorithm algorithm) {
        if (algorithm != Algorithm.EXPECTED_VALUE) {
            throw new IllegalArgumentException("there is no planner for " + algorithm.label());
        }
        return new ExpectedValuePlanner();
    }
}
