package dev.highwater.connectors.meter;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a meter's rising energy registers into mean power. It measures from one step of a register to a later one,
 * because a coarse register that is read often would otherwise show nothing, nothing, and then a spike.
 */
final class EnergyRegister {
    private static final Duration SHORTEST_SPAN = Duration.ofSeconds(30);
    private static final Duration LONGEST_WAIT_FOR_A_STEP = Duration.ofMinutes(5);

    /** Each register is watched by itself, since a sum would hide the reset of one and may rightly fall. */
    private record Count(Instant time, List<Double> registers, double net) {
        boolean isBelow(Count other) {
            return registers.size() != other.registers.size()
                    || IntStream.range(0, registers.size()).anyMatch(i -> registers.get(i) < other.registers.get(i));
        }
    }

    private final Duration staleAfter;
    private final Duration shortestSpan;
    private final Duration longestWait;
    private @Nullable Count anchor;
    private @Nullable Count last;
    private @Nullable Count beforeFall;
    private boolean resting;

    EnergyRegister(Duration staleAfter) {
        this.staleAfter = staleAfter;
        shortestSpan = Collections.min(List.of(SHORTEST_SPAN, staleAfter.dividedBy(2)));
        longestWait = Collections.min(List.of(LONGEST_WAIT_FOR_A_STEP, staleAfter.dividedBy(2)));
    }

    /** True when no register moved during the last result. */
    boolean isResting() {
        return resting;
    }

    /**
     * The mean power since the last result, in the sample's unit per hour; empty while the span is too short.
     *
     * @throws IllegalArgumentException when measuring has to start again from this value
     */
    OptionalDouble add(Instant time, Sample sample) {
        Count before = last;
        Count from = anchor;
        Count count = new Count(
                time,
                Stream.concat(sample.added().stream(), sample.subtracted().stream())
                        .toList(),
                sample.net());
        last = count;
        anchor = count;
        if (before == null || from == null || time.isBefore(before.time())) {
            return OptionalDouble.empty();
        }
        checkContinuity(before, count);
        Duration span = Duration.between(from.time(), time);
        if (span.toMillis() == 0 || span.compareTo(before.isBelow(count) ? shortestSpan : longestWait) < 0) {
            anchor = from;
            return OptionalDouble.empty();
        }
        resting = !from.isBelow(count);
        return OptionalDouble.of((count.net() - from.net()) * 3_600_000 / span.toMillis());
    }

    private void checkContinuity(Count before, Count count) {
        if (count.isBelow(before)) {
            beforeFall = before;
            throw new IllegalArgumentException("the register fell from %s to %s, which is taken as a reset"
                    .formatted(before.registers(), count.registers()));
        }
        if (beforeFall != null && !count.isBelow(beforeFall)) {
            beforeFall = null;
            throw new IllegalArgumentException("the register is back where it fell from, so that was a glitch");
        }
        if (Duration.between(before.time(), count.time()).compareTo(staleAfter) > 0) {
            throw new IllegalArgumentException("the register's last value is older than meter.staleAfterSeconds");
        }
    }
}
