package dev.highwater.streams.topology;

import dev.highwater.schemas.topic.Topics;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** The controller's meters. No label names a site, so their number does not grow with the fleet. Safe for many threads. */
public final class ControllerMeters {
    private final MeterRegistry registry;
    private final Timer solveTime;
    private final Timer planLateness;
    private final Timer setpointLatency;
    private final Counter plansTimedOut;
    private final Counter plansFailed;
    private final Counter setpoints;
    private final Counter siteFailures;
    private final Counter taskStarts;
    private final Map<String, Counter> deadLetters = new ConcurrentHashMap<>();
    // Each gauge sums up what its owners, tasks or sites, last reported.
    private final Map<Object, Double> sites = new ConcurrentHashMap<>();
    private final Map<Object, Double> lagSeconds = new ConcurrentHashMap<>();
    private final Map<Object, Double> unread = new ConcurrentHashMap<>();
    private final Map<Object, Double> headroomKw = new ConcurrentHashMap<>();

    public ControllerMeters(MeterRegistry registry) {
        this.registry = registry;
        solveTime = timer("plan.solve", "Time that a planner took");
        planLateness = timer("plan.lateness", "From when a plan was due until it was in force");
        setpointLatency =
                timer("setpoint.latency", "From an event's arrival at the broker to the setpoints that it caused");
        String fallbacks = "Plans that failed, so that cars got a fair share";
        plansTimedOut = counter("plan.fallbacks", fallbacks, "cause", "timeout");
        plansFailed = counter("plan.fallbacks", fallbacks, "cause", "error");
        setpoints = counter("setpoints", "Setpoints issued");
        siteFailures = counter("controller.failures", "Times that a site's controller threw and was built again");
        taskStarts = counter(
                "controller.task.starts", "Times that a task took up its sites, also after an aborted transaction");
        Topics.INPUTS.forEach(topic -> deadLettersOf(topic.name()));
        gauge("controller.sites", "Sites that this replica controls", this::siteCount);
        gauge(
                "controller.lag.seconds",
                "How far the slowest input partition is behind",
                () -> values(lagSeconds).max().orElse(0));
        gauge(
                "controller.unread.inputs",
                "Records that wait for the Schema Registry",
                () -> values(unread).sum());
        gauge(
                "controller.headroom.min.kw",
                "The least that any site is under its limit",
                () -> values(headroomKw).min().orElse(Double.NaN));
    }

    public Timer solveTime() {
        return solveTime;
    }

    int siteCount() {
        return (int) values(sites).sum();
    }

    void planLateness(Duration lateness) {
        planLateness.record(lateness);
    }

    void planFallback(boolean timedOut) {
        (timedOut ? plansTimedOut : plansFailed).increment();
    }

    void setpointLatency(Duration latency) {
        setpointLatency.record(latency);
    }

    void setpoints(int count) {
        setpoints.increment(count);
    }

    void taskStarted() {
        taskStarts.increment();
    }

    void siteFailure() {
        siteFailures.increment();
    }

    void deadLetter(String topic) {
        deadLettersOf(topic).increment();
    }

    void sites(TaskSites owner, int count) {
        sites.put(owner, (double) count);
    }

    void lag(TaskSites owner, double seconds) {
        lagSeconds.put(owner, seconds);
    }

    void unread(Gate owner, long records) {
        unread.put(owner, (double) records);
    }

    void headroom(HostedSite owner, double kw) {
        headroomKw.put(owner, kw);
    }

    void forget(Object owner) {
        List.of(sites, lagSeconds, unread, headroomKw).forEach(reports -> reports.remove(owner));
    }

    private Counter deadLettersOf(String topic) {
        return deadLetters.computeIfAbsent(
                topic, name -> counter("dead.letters", "Inputs that could not be used", "topic", name));
    }

    private static DoubleStream values(Map<Object, Double> reports) {
        return reports.values().stream().mapToDouble(Double::doubleValue);
    }

    private Timer timer(String name, String description) {
        return Timer.builder("highwater." + name)
                .description(description)
                .serviceLevelObjectives(
                        LongStream.of(5, 10, 25, 50, 100, 250, 500, 1000, 2000, 5000, 10_000, 30_000, 60_000)
                                .mapToObj(Duration::ofMillis)
                                .toArray(Duration[]::new))
                .register(registry);
    }

    private Counter counter(String name, String description, String... tags) {
        return Counter.builder("highwater." + name)
                .description(description)
                .tags(tags)
                .register(registry);
    }

    private void gauge(String name, String description, Supplier<Number> value) {
        Gauge.builder("highwater." + name, value).description(description).register(registry);
    }
}
