package dev.highwater.optimizer.learn;

import java.time.Instant;

/** Cars that are expected but have not come, taken together. The count is a mean and need not be whole. */
public record ArrivalGroup(Instant arrival, Instant departure, double cars, double needKwhEach) {}
