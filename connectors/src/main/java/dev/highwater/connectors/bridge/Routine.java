package dev.highwater.connectors.bridge;

import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Repeats one step on a thread of its own, with a pause between, until closed. No failure ends it. */
public final class Routine implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Routine.class);
    private static final long STOP_WAIT_MS = 5_000;

    /** One round of work. Closing interrupts it. */
    public interface Step {
        void run() throws InterruptedException;
    }

    private final Thread thread;
    private volatile boolean open = true;

    private Routine(String name, Duration pause, Step step) {
        thread = new Thread(() -> repeat(pause, step), name);
        thread.setDaemon(true);
    }

    public static Routine start(String name, Duration pause, Step step) {
        Routine routine = new Routine(name, pause, step);
        routine.thread.start();
        return routine;
    }

    private void repeat(Duration pause, Step step) {
        try {
            while (open) {
                try {
                    step.run();
                } catch (RuntimeException e) {
                    if (open) {
                        LOG.error("{} failed and will be tried again", thread.getName(), e);
                    }
                }
                Thread.sleep(pause.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        open = false;
        thread.interrupt();
        try {
            thread.join(STOP_WAIT_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
