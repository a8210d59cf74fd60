package dev.highwater.optimizer.expected;

import dev.highwater.optimizer.check.Tuning;
import dev.highwater.optimizer.site.Policy;

/** What energy is worth to the planner. */
final class Worth {
    private Worth() {}

    /** Drivers come before the bill: a gamble on when a car leaves must win by a margin before it is taken. */
    static double ofKwh(Policy policy, double blindness) {
        return policy.energyValue() * (1 + Tuning.of("premiumAll", 0) + Tuning.of("premium", 0.05) * blindness);
    }
}
