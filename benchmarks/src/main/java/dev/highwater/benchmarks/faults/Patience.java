package dev.highwater.benchmarks.faults;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Waits for things that must happen, however slow the machine. */
final class Patience {
    private static final Duration GIVE_UP = Duration.ofMinutes(3);

    private Patience() {}

    static void until(String what, BooleanSupplier condition) throws InterruptedException {
        if (!within(GIVE_UP, condition)) {
            throw new IllegalStateException("waited %d minutes until %s".formatted(GIVE_UP.toMinutes(), what));
        }
    }

    static boolean within(Duration time, BooleanSupplier condition) throws InterruptedException {
        long deadline = System.nanoTime() + time.toNanos();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                return false;
            }
            Thread.sleep(250);
        }
        return true;
    }
}
