package dev.highwater.simulator.ocpp;

import java.time.Instant;

/** What a connector really drew on each of its phases, from this moment until its next change. */
public record Draw(Instant from, double amps) {}
