package dev.highwater.benchmarks.faults;

import java.util.Locale;

/** What can be done to a {@link Trial}. */
enum Fault {
    KILL_CONTROLLER,
    LOSE_DISKS,
    ROLLING_RESTART,
    SCALE,
    LOSE_BROKER,
    LOSE_REGISTRY,
    SOLVER_THROWS,
    SOLVER_HANGS,
    FLOOD,
    BACKLOG,
    /** Last, because peaks are estimates afterwards, and are audited less strictly. */
    LOSE_ALL_BROKERS;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
