package dev.highwater.cli.demo;

import dev.highwater.cli.replay.KafkaLink;
import dev.highwater.cli.replay.ReplayCluster;
import dev.highwater.simulator.backtest.Remarks;
import dev.highwater.simulator.demo.DemoSite;
import dev.highwater.simulator.replay.PowerRow;
import dev.highwater.simulator.replay.Replay;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Replays all sites at once, each no faster than the chosen speed. */
final class DemoDay {
    private static final Duration REPORT_EVERY = Duration.ofHours(3);

    private final ReplayCluster replays;
    private final double speed;
    private final BooleanSupplier stopping;
    private final PrintWriter err;
    private final long startNanos = System.nanoTime();
    private final AtomicLong reports = new AtomicLong();
    private volatile boolean failed;

    DemoDay(ReplayCluster replays, double speed, BooleanSupplier stopping, PrintWriter err) {
        this.replays = replays;
        this.speed = speed;
        this.stopping = stopping;
        this.err = err;
    }

    /** What the cars of each site drew. Throws {@link CancellationException} when stopped. */
    List<List<PowerRow>> play(List<DemoSite> sites) {
        ExecutorService threads = Executors.newFixedThreadPool(sites.size());
        List<CompletableFuture<List<PowerRow>>> days = sites.stream()
                .map(site -> CompletableFuture.supplyAsync(() -> play(site), threads))
                .toList();
        threads.shutdown();
        try {
            CompletableFuture.allOf(days.toArray(CompletableFuture[]::new)).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
        if (stopping.getAsBoolean()) {
            throw new CancellationException();
        }
        return days.stream().map(CompletableFuture::join).toList();
    }

    private List<PowerRow> play(DemoSite site) {
        KafkaLink link = replays.open(site.config(), new Remarks());
        try {
            return Replay.run(site.scenario(), link, this::waitFor);
        } catch (CancellationException stopped) {
            return List.of();
        } catch (RuntimeException e) {
            failed = true;
            throw e;
        } finally {
            link.detach();
        }
    }

    private void waitFor(Instant moment) {
        Duration played = Duration.between(DemoSite.START, moment);
        long dueNanos = startNanos + (long) (played.toNanos() / speed);
        do {
            if (failed || stopping.getAsBoolean()) {
                throw new CancellationException();
            }
            LockSupport.parkNanos(Math.min(
                    dueNanos - System.nanoTime(), Duration.ofMillis(100).toNanos()));
        } while (dueNanos - System.nanoTime() > 0);
        long report = played.dividedBy(REPORT_EVERY);
        if (report > reports.getAndAccumulate(report, Math::max)) {
            err.println("Hour " + played.toHours() + " of 24");
            err.flush();
        }
    }
}
