package dev.highwater.simulator.field;

import java.time.Duration;

/** How common and how large each flaw is. These are plausible guesses, not measurements; the docs list them. */
final class Rates {
    /** Numbers from {@code least} to {@code most}. */
    record Range(double least, double most) {}

    /** A trouble that comes once in every {@code period}, at any time in it. */
    record Recurring(Duration period, Range seconds) {}

    static final double CARS_STARTING_LATE = 0.10;
    static final Range LATE_START_SECONDS = new Range(60, 3600);
    static final double CARS_PAUSING = 0.10;
    static final Recurring CAR_PAUSE = new Recurring(Duration.ofHours(2), new Range(60, 1200));
    static final Range WAKE_SECONDS = new Range(1, 15);
    static final double CARS_TAKING_A_SHARE = 0.15;
    static final Range PILOT_SHARE = new Range(0.85, 0.97);
    static final double CARS_STAYING_UNDER = 0.15;
    static final Range AMPS_UNDER_PILOT = new Range(0.5, 2.5);
    static final double CARS_WITH_LOWER_MAXIMUM = 0.25;
    static final Range SHARE_OF_MAXIMUM = new Range(0.4, 0.8);
    static final double CARS_ON_ONE_PHASE = 0.25;
    static final double CARS_ON_TWO_PHASES = 0.10;

    static final Range ANSWER_SECONDS = new Range(1, 3);
    static final double SLOW_CHARGERS = 0.15;
    static final Range SLOW_ANSWER_SECONDS = new Range(4, 12);
    static final double STUCK_ANSWERS = 0.01;
    static final Range STUCK_ANSWER_SECONDS = new Range(16, 40);
    static final Range SAMPLE_SECONDS = new Range(30, 60);
    static final double CHARGERS_REPORTING_ONLY_POWER = 0.30;
    static final Recurring LINK_DROP = new Recurring(Duration.ofDays(2), new Range(10, 3600));

    static final Duration METER_INTERVAL = Duration.ofSeconds(10);
    static final Range METER_LAG_SECONDS = new Range(1, 5);
    static final Recurring METER_BACKLOG = new Recurring(Duration.ofDays(2), new Range(300, 3600));
    static final Range BACKLOG_LAG_SECONDS = new Range(10, 45);
    static final Recurring METER_DEATH = new Recurring(Duration.ofDays(3), new Range(120, 4 * 3600));
    static final Duration METER_SPIKE_PERIOD = Duration.ofDays(1);
    static final double SPIKES_TO_ZERO = 0.25;
    static final Range SPIKE_TIMES_LIMIT = new Range(1.2, 20);
    static final Recurring WRONG_CLOCK = new Recurring(Duration.ofDays(4), new Range(600, 6 * 3600));
    static final Range CLOCK_ERROR_SECONDS = new Range(120, 86_400);

    static final Range VOLTAGE_SHARE = new Range(0.94, 1.06);
    static final Duration VOLTAGE_DRIFT = Duration.ofHours(6);
    static final Duration VOLTAGE_STEP = Duration.ofMinutes(5);

    /** How many times as often links and meters fail in a run of minutes, which would else meet none of it. */
    static final double OFTENER_IN_SHORT_RUNS = 200;

    private Rates() {}
}
