package dev.highwater.benchmarks.planner;

import dev.highwater.optimizer.control.Planners;
import dev.highwater.optimizer.control.SiteController;
import dev.highwater.optimizer.event.DriverRequest;
import dev.highwater.optimizer.output.Output;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.Proposal;
import dev.highwater.optimizer.site.Algorithm;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.state.MarkOutlook;
import dev.highwater.optimizer.state.StatePart;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** One plan at the morning peak, beside the published model's. Ends with one line of JSON. */
public class PlannerBenchmark {

    /** A site whose controller has been running. */
    public static class Running {
        final Morning morning;
        final List<StatePart> stored;
        private int plans;

        Running(int ports) {
            morning = new Morning(ports);
            stored = morning.controller.drainChanges().written();
        }

        /** Each plan follows news of one car, so one car's habits are looked up afresh, as after an arrival. */
        Problem problem() {
            List<Output> outputs = new ArrayList<>();
            morning.controller.observe(
                    new DriverRequest(
                            new ConnectorId("d0", 1), null, null, 10.0 + plans++ % 2, false, null, null, null),
                    morning.now,
                    outputs);
            return morning.controller.beginPlan(morning.now, outputs).orElseThrow();
        }
    }

    /** The paper's lot. */
    @State(Scope.Thread)
    public static class Small extends Running {
        public Small() {
            super(57);
        }
    }

    /** Ten times the paper's lot. */
    @State(Scope.Thread)
    public static class Large extends Running {
        public Large() {
            super(570);
        }
    }

    @Benchmark
    public Proposal plan(Small site) {
        return solve(site.problem());
    }

    @Benchmark
    public Proposal largePlan(Large site) {
        return solve(site.problem());
    }

    /** After a failover: every car's habits and the typical days are worked out again. */
    @Benchmark
    public Proposal coldPlan(Small site) {
        return firstPlan(site, site.stored);
    }

    /** A cold plan that also learns the marks again, as one plan a day does. */
    @Benchmark
    public Proposal dailyPlan(Small site) {
        return firstPlan(
                site,
                site.stored.stream()
                        .filter(part -> !(part instanceof MarkOutlook))
                        .toList());
    }

    @Benchmark
    public double baseline(Small site) {
        return PaperModel.solve(site.problem(), site.morning.laterArrivals);
    }

    public static void main(String[] arguments) throws RunnerException {
        Collection<RunResult> results = new Runner(new OptionsBuilder()
                        .include(PlannerBenchmark.class.getName())
                        .mode(Mode.AverageTime)
                        .timeUnit(TimeUnit.MILLISECONDS)
                        .forks(1)
                        .warmupIterations(3)
                        .warmupTime(TimeValue.seconds(2))
                        .measurementIterations(5)
                        .measurementTime(TimeValue.seconds(1))
                        .shouldFailOnError(true)
                        .build())
                .run();
        Map<String, Double> millis = new TreeMap<>();
        results.forEach(result -> millis.put(
                result.getPrimaryResult().getLabel(), result.getPrimaryResult().getScore()));
        ToDoubleFunction<String> of = name -> Objects.requireNonNull(millis.get(name));
        String times = millis.entrySet().stream()
                .map(each -> String.format(Locale.ROOT, "\"%sMillis\":%.2f", each.getKey(), each.getValue()))
                .collect(Collectors.joining(","));
        System.out.printf(
                Locale.ROOT,
                "{\"speedup\":%.1f,\"largeToSmall\":%.1f,%s}%n",
                of.applyAsDouble("baseline") / of.applyAsDouble("plan"),
                of.applyAsDouble("largePlan") / of.applyAsDouble("plan"),
                times);
    }

    private static Proposal firstPlan(Running site, List<StatePart> stored) {
        return solve(new SiteController(site.morning.site, stored)
                .beginPlan(site.morning.now, new ArrayList<>())
                .orElseThrow());
    }

    private static Proposal solve(Problem problem) {
        return Planners.of(Algorithm.EXPECTED_VALUE).plan(problem);
    }
}
