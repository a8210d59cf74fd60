package dev.highwater.simulator.field;

import java.time.Duration;
import java.util.function.LongFunction;

/**
 * How one charger departs from answering at once and telling all.
 *
 * @param answerDelay how long it takes to answer the command of this number, counted from 0
 * @param onlyPower its samples have power and energy, but no currents
 * @param linkDrops it goes on charging under the limits that it has
 */
public record ChargerFlaws(
        LongFunction<Duration> answerDelay, Duration sampleInterval, boolean onlyPower, Spells linkDrops) {}
