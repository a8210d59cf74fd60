package dev.highwater.connectors.openadr;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** The span that signals and prices are published for. Its end moves in steps, so most polls publish nothing. */
record Horizon(Instant now, Instant end) {
    private static final Duration LEAST = Duration.ofDays(2);
    private static final long STEP_SECONDS = Duration.ofHours(6).toSeconds();

    static Horizon at(Instant now) {
        Instant nextStep = Instant.ofEpochSecond((now.getEpochSecond() / STEP_SECONDS + 1) * STEP_SECONDS);
        return new Horizon(now.truncatedTo(ChronoUnit.MILLIS), nextStep.plus(LEAST));
    }
}
