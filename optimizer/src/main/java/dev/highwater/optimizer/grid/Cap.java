package dev.highwater.optimizer.grid;

import org.jspecify.annotations.Nullable;

/** The most that charging may draw for now, over and above what the wires allow. */
public record Cap(double chargingKw, Bound bound) {
    public static @Nullable Cap tighter(@Nullable Cap one, @Nullable Cap other) {
        return one == null || (other != null && other.chargingKw < one.chargingKw) ? other : one;
    }
}
