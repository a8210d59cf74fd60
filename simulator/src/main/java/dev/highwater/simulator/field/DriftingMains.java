package dev.highwater.simulator.field;

import java.time.Instant;

/** A voltage that moves in small steps from one chance level to the next. */
record DriftingMains(Dice dice, Instant origin) implements Mains {
    private static final long STEP_SECONDS = Rates.VOLTAGE_STEP.toSeconds();
    private static final long STEPS_A_DRIFT = Rates.VOLTAGE_DRIFT.dividedBy(Rates.VOLTAGE_STEP);

    @Override
    public double shareAt(Instant time) {
        long step = step(time);
        long drift = Math.floorDiv(step, STEPS_A_DRIFT);
        double from = dice.of(drift).within(Rates.VOLTAGE_SHARE);
        double to = dice.of(drift + 1).within(Rates.VOLTAGE_SHARE);
        return from + (to - from) * Math.floorMod(step, STEPS_A_DRIFT) / STEPS_A_DRIFT;
    }

    @Override
    public Instant nextChange(Instant after) {
        return Instant.ofEpochSecond(origin.getEpochSecond() + (step(after) + 1) * STEP_SECONDS);
    }

    private long step(Instant time) {
        return Math.floorDiv(time.getEpochSecond() - origin.getEpochSecond(), STEP_SECONDS);
    }
}
