package dev.highwater.simulator.ocpp;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One car's stay. */
final class Transaction {
    final int connectorId;
    final Car car;
    final Instant startedAt;
    final double startWh;

    /** In 1.6, null until the gateway has given it. */
    @Nullable
    String id;

    int seqNo;

    Transaction(int connectorId, Car car, Instant startedAt, double startWh) {
        this.connectorId = connectorId;
        this.car = car;
        this.startedAt = startedAt;
        this.startWh = startWh;
    }
}
