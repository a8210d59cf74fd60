package dev.highwater.simulator.audit;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How long charging kept a site over its limits. What the building does alone is not counted.
 *
 * @param seconds in which any limit was passed
 * @param minutes of the clock in which the mean load was over any limit
 * @param limits the site's own, then that of the DR signals if there were any, then each circuit
 */
public record Overloads(double seconds, int minutes, List<Limit> limits) {
    /** What a limit is set on. */
    public enum Kind {
        SITE("kW"),
        DEMAND_RESPONSE("kW"),
        CIRCUIT("A");

        private final String unit;

        Kind(String unit) {
            this.unit = unit;
        }

        public String unit() {
            return unit;
        }
    }

    /**
     * The same for one limit; for a circuit, on any of its lines.
     *
     * @param name {@code limitKw}, {@code DR} or a circuit's id
     * @param rating the limit; of DR signals, the tightest for the whole site
     * @param peak the highest load at any instant, with all that is not charging
     * @param worstExcess the most that charging put above it, first at {@code worstAt}; 0 and null if it held
     */
    public record Limit(
            Kind kind,
            String name,
            double rating,
            double seconds,
            int minutes,
            double peak,
            double worstExcess,
            @Nullable Instant worstAt) {}
}
