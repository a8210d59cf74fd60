package dev.highwater.schemas.topic;

import java.time.Duration;

/** How long a topic keeps its records. */
public sealed interface Retention {

    /** Every record is kept for {@code age}. */
    record Timed(Duration age) implements Retention {}

    /** The latest record of each key is kept for ever. */
    record Compacted() implements Retention {}

    static Retention days(int days) {
        return new Timed(Duration.ofDays(days));
    }
}
