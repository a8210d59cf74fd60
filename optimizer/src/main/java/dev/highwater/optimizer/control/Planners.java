package dev.highwater.optimizer.control;

import dev.highwater.optimizer.baseline.EqualSharePlanner;
import dev.highwater.optimizer.baseline.QueuePlanner;
import dev.highwater.optimizer.expected.ExpectedValuePlanner;
import dev.highwater.optimizer.plan.Planner;
import dev.highwater.optimizer.published.ScenarioMpcPlanner;
import dev.highwater.optimizer.published.ValleyFillingPlanner;
import dev.highwater.optimizer.published.WaterFillingPlanner;
import dev.highwater.optimizer.site.Algorithm;

/** The planner behind each algorithm's name. */
public final class Planners {
    private Planners() {}

    public static Planner of(Algorithm algorithm) {
        return switch (algorithm) {
            case EXPECTED_VALUE -> new ExpectedValuePlanner();
            case SCENARIO_MPC -> new ScenarioMpcPlanner();
            case WATER_FILLING -> new WaterFillingPlanner();
            case VALLEY_FILLING -> new ValleyFillingPlanner();
            case FCFS -> QueuePlanner.firstComeFirstServed();
            case EDF -> QueuePlanner.earliestDeadlineFirst();
            case LLF -> QueuePlanner.leastLaxityFirst();
            case EQUAL_SHARE -> new EqualSharePlanner();
        };
    }
}
