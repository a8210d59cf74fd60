package dev.highwater.benchmarks.faults;

import dev.highwater.avro.AlertKind;
import dev.highwater.embedded.Directories;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.simulator.ocpp.ChargerNetwork;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** A rig with busy sites, which suffers one fault after another and is made whole and audited after each. */
final class Trial implements AutoCloseable {
    private static final Duration BROKERS_AWAY = Duration.ofMinutes(2);
    private static final Duration REGISTRY_AWAY = Duration.ofMinutes(1);
    private static final Duration METER_INTERVAL = Duration.ofSeconds(5);

    /** The sites' first demand windows end one after another within {@code spread}, so that faults meet some. */
    record Setup(int sites, long seed, Duration spread, int floodRecords, Duration backlog) {}

    /** {@code longestWaitSeconds}: of a car for current, from the fault's start, or its end if nothing ran meanwhile. */
    record Result(String fault, double longestWaitSeconds, Findings findings) {}

    private final Setup setup;
    private final Random random;
    private final Rig rig;
    private final Publisher publisher;
    private final Auditor auditor;
    private final List<Depot> depots = new CopyOnWriteArrayList<>();
    private final ChargerNetwork network = new ChargerNetwork(Clock.systemUTC(), METER_INTERVAL);
    private final ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor();

    /** The processes keep their data and logs in {@code work}. */
    Trial(Path work, Setup setup) {
        this.setup = setup;
        random = new Random(setup.seed());
        rig = new Rig(work);
        publisher = new Publisher(rig.cluster);
        auditor = new Auditor(rig.cluster, depots);
    }

    /** Returns once every site is under control. */
    @SuppressWarnings("FutureReturnValueIgnored") // if ticks stop, no probe is served again
    void start() throws InterruptedException {
        rig.makeWhole();
        for (int number = 1; number <= setup.sites(); number++) {
            Duration untilWindowEnd = setup.spread().multipliedBy(number).dividedBy(setup.sites());
            Depot depot = new Depot("depot-" + number, Instant.now().plus(untilWindowEnd));
            depot.connect(publisher, network, rig.gatewayUrl());
            depots.add(depot);
        }
        Patience.until("every charger has a limit", () -> depots.stream().allMatch(Depot::isCommissioned));
        depots.forEach(depot -> depot.open(random.nextLong()));
        ticker.scheduleWithFixedDelay(() -> depots.forEach(Depot::tick), 0, 50, TimeUnit.MILLISECONDS);
        awaitControl();
    }

    Result suffer(Fault fault) throws IOException, InterruptedException {
        // Anywhere in a probe's round, and so anywhere in a transaction.
        Thread.sleep(random.nextInt(3000));
        Instant from = inject(fault);
        awaitControl();
        rig.makeWhole();
        awaitControl();
        Duration longest = depots.stream()
                .map(depot -> depot.longestWait(from))
                .max(Comparator.naturalOrder())
                .orElseThrow();
        return new Result(fault.toString(), longest.toMillis() / 1000.0, auditor.audit());
    }

    @Override
    public void close() {
        ticker.shutdownNow();
        network.close();
        auditor.close();
        publisher.close();
        rig.close();
    }

    /** Returns the moment from which control is owed. */
    private Instant inject(Fault fault) throws IOException, InterruptedException {
        Instant start = Instant.now();
        List<Rig.Replica> pair = rig.controllers.subList(0, 2);
        switch (fault) {
            case KILL_CONTROLLER -> any(pair).server().kill();
            case LOSE_DISKS -> {
                pair.forEach(replica -> replica.server().kill());
                pair.forEach(replica -> Directories.delete(replica.data()));
                rig.makeWhole();
            }
            case ROLLING_RESTART -> {
                for (Rig.Replica replica : pair) {
                    replica.server().stop();
                    join(replica);
                }
            }
            case SCALE -> scale();
            case LOSE_BROKER -> any(rig.brokers).kill();
            case LOSE_ALL_BROKERS -> {
                auditor.allowForBlindness(BROKERS_AWAY);
                return withAway(rig.brokers, BROKERS_AWAY);
            }
            case LOSE_REGISTRY -> {
                // The standby must take over without it.
                rig.stopRegistry();
                Thread.sleep(REGISTRY_AWAY.toMillis() / 2);
                any(pair).server().kill();
                Thread.sleep(REGISTRY_AWAY.toMillis() / 2);
            }
            case SOLVER_THROWS -> sabotage(SabotagedController.THROW);
            case SOLVER_HANGS -> sabotage(SabotagedController.HANG);
            case FLOOD ->
                new Flood(rig.cluster, publisher, random)
                        .pour(setup.floodRecords())
                        .forEach(auditor::expectDeadLetter);
            case BACKLOG -> {
                return withAway(pair.stream().map(Rig.Replica::server).toList(), setup.backlog());
            }
        }
        return start;
    }

    /** From two replicas to one, three, and one again. */
    private void scale() throws InterruptedException {
        List<Rig.Replica> others = rig.controllers.subList(1, 3);
        others.get(0).server().stop();
        awaitControl();
        for (Rig.Replica replica : others) {
            join(replica);
        }
        for (Rig.Replica replica : others) {
            replica.server().stop();
            awaitControl();
        }
    }

    private void join(Rig.Replica replica) throws InterruptedException {
        replica.server().start();
        replica.awaitReady();
        awaitControl();
    }

    private static Instant withAway(List<Server> servers, Duration time) throws InterruptedException {
        servers.forEach(Server::kill);
        Thread.sleep(time.toMillis());
        servers.forEach(Server::start);
        return Instant.now();
    }

    private void sabotage(String name) throws IOException, InterruptedException {
        Path file = Files.createFile(rig.work.resolve(name));
        Patience.until("every site has an alert", () -> auditor.sitesWith(AlertKind.PLANNER_FAILED) == depots.size());
        awaitControl();
        Files.delete(file);
        Patience.until("every site has a plan", () -> auditor.sitesWith(AlertKind.PLANNER_FAILED) == 0);
    }

    private void awaitControl() throws InterruptedException {
        Instant now = Instant.now();
        Patience.until(
                "every site serves a new car", () -> depots.stream().allMatch(depot -> depot.hasServedCarSince(now)));
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
