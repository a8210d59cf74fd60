package dev.highwater.optimizer.evidence;

import java.time.Instant;

/** A measured demand that no later window under its charge has passed. It is the peak if the period is cut before it. */
public record LaterPeak(String chargeId, Instant windowStart, double kw) {}
