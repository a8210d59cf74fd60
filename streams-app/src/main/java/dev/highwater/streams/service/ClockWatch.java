package dev.highwater.streams.service;

import java.time.Duration;
import java.util.function.LongSupplier;

/** Notices when the host's clock is set back, by holding it against one that only runs forward. */
final class ClockWatch {
    /** A shorter stall is over before Kafka Streams would have started again. */
    private static final Duration SET_BACK_BY = Duration.ofSeconds(15);

    private final LongSupplier wallMillis;
    private final LongSupplier steadyNanos;
    private long aheadMillis;

    ClockWatch(LongSupplier wallMillis, LongSupplier steadyNanos) {
        this.wallMillis = wallMillis;
        this.steadyNanos = steadyNanos;
        aheadMillis = measureAheadMillis();
    }

    /** Since the last call. */
    boolean wasSetBack() {
        long beforeMillis = aheadMillis;
        aheadMillis = measureAheadMillis();
        return beforeMillis - aheadMillis > SET_BACK_BY.toMillis();
    }

    private long measureAheadMillis() {
        return wallMillis.getAsLong() - steadyNanos.getAsLong() / 1_000_000;
    }
}
