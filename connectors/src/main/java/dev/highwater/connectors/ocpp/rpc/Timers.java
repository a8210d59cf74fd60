package dev.highwater.connectors.ocpp.rpc;

import java.time.Duration;

/** Runs a task later, on a connection's own thread. */
public interface Timers {
    Loop.Timer after(Duration delay, Runnable task);
}
