package dev.highwater.simulator.field;

import java.time.Instant;

/** A trouble that lasts over {@code [start, end)}. */
public record Spell(Instant start, Instant end) {
    public boolean covers(Instant time) {
        return !time.isBefore(start) && time.isBefore(end);
    }
}
