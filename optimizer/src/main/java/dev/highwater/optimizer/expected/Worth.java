package dev.highwater.optimizer.expected;

import dev.highwater.optimizer.plan.Car;
import dev.highwater.optimizer.site.Policy;

/** What energy is worth to the planner. */
final class Worth {
    /** Drivers come before the bill: a gamble on when a car leaves must win by this share before it is taken. */
    private static final double DRIVERS_PREMIUM = 0.02;

    /** A car that wants no more than this is quickly finished. */
    private static final double SMALL_NEED_KWH = 3;

    /** A car that lacks less than this share of what it has taken is as good as finished. */
    private static final double LAST_DROPS = 0.08;

    private Worth() {}

    /** Blindness is 1 where departures are unknown and 0 where they are known. */
    static double ofKwh(Policy policy, double blindness) {
        return policy.energyValue() * (1 + DRIVERS_PREMIUM * blindness);
    }

    /** From 0 to 1: how near a kWh brings this car to being finished. Serving such cars first satisfies the most. */
    static double nearness(Car car, double needKwh) {
        return needKwh < LAST_DROPS * car.takenKwh() ? 0 : Math.min(1, SMALL_NEED_KWH / needKwh);
    }
}
