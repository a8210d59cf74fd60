package dev.highwater.optimizer.output;

import java.time.Instant;

/** Mean load over {@code [start, end)}, measured or planned. The building's is net of solar. */
public record LoadStep(
        Instant start, Instant end, double buildingKw, double chargingKw, double solarKw, double pricePerKwh) {}
