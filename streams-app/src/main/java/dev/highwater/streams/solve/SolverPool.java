package dev.highwater.streams.solve;

import dev.highwater.optimizer.plan.Planner;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.Proposal;
import dev.highwater.optimizer.site.Algorithm;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs planners on a few threads. A solver in native code cannot be stopped, so a plan that is slow gets its thread to
 * itself and another thread takes over the queue.
 */
public final class SolverPool implements Solver, AutoCloseable {
    private static final Duration SLOW = Duration.ofSeconds(2);
    private static final int MOST_SLOW = 32;
    private static final int QUEUED_PER_THREAD = 16;

    private final Function<Algorithm, Planner> planners;
    private final int threads;
    private final Duration timeout;
    private final Timer solveTime;
    private final ThreadPoolExecutor workers;
    private final ScheduledThreadPoolExecutor watchdog = new ScheduledThreadPoolExecutor(1, daemons("plan-watchdog"));
    private final Set<Job> slow = new HashSet<>();

    public SolverPool(Function<Algorithm, Planner> planners, int threads, Duration timeout, Timer solveTime) {
        this.planners = planners;
        this.threads = threads;
        this.timeout = timeout;
        this.solveTime = solveTime;
        workers = new ThreadPoolExecutor(
                threads, threads, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), daemons("planner"));
        watchdog.setRemoveOnCancelPolicy(true);
    }

    /** Threads that do not keep the process alive. */
    public static ThreadFactory daemons(String name) {
        AtomicInteger count = new AtomicInteger();
        return task -> {
            Thread thread = new Thread(task, name + "-" + count.incrementAndGet());
            thread.setDaemon(true);
            return thread;
        };
    }

    @Override
    public boolean hasRoom() {
        return workers.getQueue().size() < QUEUED_PER_THREAD * threads;
    }

    @Override
    public CompletableFuture<Proposal> solve(Problem problem) {
        Job job = new Job(problem);
        workers.execute(job);
        return job.answer;
    }

    @Override
    public void close() {
        workers.shutdownNow();
        watchdog.shutdownNow();
    }

    /** Call it holding the lock. */
    private void resize() {
        int size = threads + slow.size();
        workers.setMaximumPoolSize(Math.max(size, workers.getCorePoolSize()));
        workers.setCorePoolSize(size);
        workers.setMaximumPoolSize(size);
    }

    private final class Job implements Runnable {
        private final Problem problem;
        private final CompletableFuture<Proposal> answer = new CompletableFuture<>();
        private @Nullable Thread runner;

        Job(Problem problem) {
            this.problem = problem;
        }

        @Override
        public void run() {
            if (answer.isDone() || !begin()) {
                return;
            }
            List<Future<?>> alarms = List.of(
                    watchdog.schedule(
                            this::stepAside, Math.min(SLOW.toMillis(), timeout.toMillis()), TimeUnit.MILLISECONDS),
                    watchdog.schedule(this::giveUp, timeout.toMillis(), TimeUnit.MILLISECONDS));
            long startNanos = System.nanoTime();
            try {
                answer.complete(
                        planners.apply(problem.site().policy().algorithm()).plan(problem));
            } catch (Throwable failure) {
                answer.completeExceptionally(failure);
            } finally {
                solveTime.record(System.nanoTime() - startNanos, TimeUnit.NANOSECONDS);
                alarms.forEach(alarm -> alarm.cancel(false));
                end();
            }
        }

        private boolean begin() {
            synchronized (slow) {
                if (slow.size() >= MOST_SLOW) {
                    answer.completeExceptionally(new TimeoutException(MOST_SLOW + " earlier plans are still running"));
                    return false;
                }
                runner = Thread.currentThread();
                return true;
            }
        }

        private void stepAside() {
            synchronized (slow) {
                if (runner != null && slow.add(this)) {
                    resize();
                }
            }
        }

        private void giveUp() {
            synchronized (slow) {
                TimeoutException late =
                        new TimeoutException("the planner gave no answer within " + timeout.toMillis() / 1000.0 + " s");
                if (answer.completeExceptionally(late) && runner != null) {
                    runner.interrupt();
                }
            }
        }

        private void end() {
            synchronized (slow) {
                runner = null;
                if (slow.remove(this)) {
                    resize();
                }
            }
        }
    }
}
