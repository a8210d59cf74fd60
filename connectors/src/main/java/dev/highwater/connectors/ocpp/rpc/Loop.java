package dev.highwater.connectors.ocpp.rpc;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Runs all of one connection's work on one shared thread, so that none of it needs a lock. Tasks never block. */
public final class Loop {
    private final ScheduledExecutorService thread;
    private final Consumer<RuntimeException> onBug;

    public Loop(ScheduledExecutorService thread, Consumer<RuntimeException> onBug) {
        this.thread = thread;
        this.onBug = onBug;
    }

    /** Cancels a task that has not run yet. */
    public interface Timer {
        void cancel();
    }

    public void run(Runnable task) {
        after(Duration.ZERO, task);
    }

    public Timer after(Duration delay, Runnable task) {
        try {
            Future<?> scheduled = thread.schedule(() -> guarded(task), delay.toNanos(), TimeUnit.NANOSECONDS);
            return () -> scheduled.cancel(false);
        } catch (RejectedExecutionException e) {
            // The gateway has stopped.
            return () -> {};
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The action only hands over, and cannot fail.
    public void when(CompletableFuture<?> future, Runnable onSuccess, Consumer<Throwable> onFailure) {
        future.whenComplete((result, failure) -> run(failure == null ? onSuccess : () -> onFailure.accept(failure)));
    }

    private void guarded(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            onBug.accept(e);
        }
    }
}
