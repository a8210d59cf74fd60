package dev.highwater.optimizer.site;

import dev.highwater.optimizer.check.Require;
import org.jspecify.annotations.Nullable;

/**
 * A breaker or cable with a rating per line.
 *
 * @param parentId the circuit that feeds it; null at the top
 * @param otherLoadAmps unmetered load on each of its lines, which its parents carry too
 * @param carriesBuilding the metered building load flows through it, and so through its parents
 */
public record Circuit(
        String id, @Nullable String parentId, double amps, double otherLoadAmps, boolean carriesBuilding) {
    public Circuit {
        Require.id("a circuit's id", id);
        Require.between("amps", amps, 1, 100_000);
        Require.between("otherLoadAmps", otherLoadAmps, 0, amps);
    }

    public static Circuit of(String id, @Nullable String parentId, double amps) {
        return new Circuit(id, parentId, amps, 0, false);
    }
}
