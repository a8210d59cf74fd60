package dev.highwater.connectors.mqtt;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Turns a rising energy register into mean power. It measures from one step of the register to a later one, because a
 * coarse register that is read often would otherwise show nothing, nothing, and then a spike.
 */
final class EnergyRegister {
    private static final Duration SHORTEST_SPAN = Duration.ofSeconds(30);
    private static final Duration LONGEST_WAIT_FOR_A_STEP = Duration.ofMinutes(5);

    private record Sample(Instant time, double kwh) {}

    private final Duration staleAfter;
    private final Duration shortestSpan;
    private final Duration longestWait;
    private @Nullable Sample anchor;
    private @Nullable Sample last;

    EnergyRegister(Duration staleAfter) {
        this.staleAfter = staleAfter;
        shortestSpan = Collections.min(List.of(SHORTEST_SPAN, staleAfter.dividedBy(2)));
        longestWait = Collections.min(List.of(LONGEST_WAIT_FOR_A_STEP, staleAfter.dividedBy(2)));
    }

    /**
     * The mean power in kW since the last result; empty while the span is too short.
     *
     * @throws IllegalArgumentException when measuring has to start again from this value
     */
    OptionalDouble add(Instant time, double kwh) {
        Sample before = last;
        Sample from = anchor;
        Sample sample = new Sample(time, kwh);
        last = sample;
        if (before == null || from == null || time.isBefore(before.time())) {
            anchor = sample;
            return OptionalDouble.empty();
        }
        if (kwh < before.kwh()) {
            anchor = sample;
            throw new IllegalArgumentException(
                    "the register fell from %s to %s kWh, which is taken as a reset".formatted(before.kwh(), kwh));
        }
        if (Duration.between(before.time(), time).compareTo(staleAfter) > 0) {
            anchor = sample;
            throw new IllegalArgumentException("the register's last value is older than meter.staleAfterSeconds");
        }
        Duration span = Duration.between(from.time(), time);
        if (span.toMillis() == 0 || span.compareTo(kwh > before.kwh() ? shortestSpan : longestWait) < 0) {
            return OptionalDouble.empty();
        }
        anchor = sample;
        return OptionalDouble.of((kwh - from.kwh()) * 3_600_000 / span.toMillis());
    }
}
