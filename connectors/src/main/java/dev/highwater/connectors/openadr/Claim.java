package dev.highwater.connectors.openadr;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One value that one event asks for over {@code [start, end)}.
 *
 * @param value kW, a level, or a price per kWh
 * @param currency of a price, where the event states it
 */
record Claim(
        Event event,
        Type type,
        Instant start,
        Instant end,
        double value,
        @Nullable String currency) {

    /** Claims of one subject conflict where they overlap; claims of different subjects all apply. */
    enum Subject {
        CAPACITY,
        LEVEL,
        PRICE
    }

    /** What the value means. */
    enum Type {
        LIMIT(Subject.CAPACITY),
        /** Holds only where there is no limit, whatever the priorities. */
        SUBSCRIPTION(Subject.CAPACITY),
        LEVEL(Subject.LEVEL),
        PRICE(Subject.PRICE);

        final Subject subject;

        Type(Subject subject) {
            this.subject = subject;
        }
    }

    Claim over(Instant newStart, Instant newEnd) {
        return new Claim(event, type, newStart, newEnd, value, currency);
    }
}
