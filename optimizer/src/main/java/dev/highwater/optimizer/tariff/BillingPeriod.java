package dev.highwater.optimizer.tariff;

import java.time.Instant;

/** The span {@code [start, end)} of one bill, which is rated as {@code month} (1 to 12), the month of its middle. */
public record BillingPeriod(Instant start, Instant end, int month) {}
