package dev.highwater.benchmarks.faults;

import java.util.Locale;

/** What can be done to a {@link Trial}. */
enum Fault {
    KILL_CONTROLLER,
    LOSE_DISKS,
    ROLLING_RESTART,
    SCALE,
    LOSE_BROKER,
    LOSE_ALL_BROKERS,
    LOSE_REGISTRY,
    SOLVER_THROWS,
    SOLVER_HANGS,
    FLOOD,
    BACKLOG;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
