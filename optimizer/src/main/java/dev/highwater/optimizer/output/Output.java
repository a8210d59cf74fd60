package dev.highwater.optimizer.output;

/** Something that a site's controller publishes. */
public sealed interface Output permits Setpoint, DemandPeak, FinishedSession, Alert {}
