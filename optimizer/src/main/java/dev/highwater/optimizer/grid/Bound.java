package dev.highwater.optimizer.grid;

import dev.highwater.optimizer.output.Reason;
import org.jspecify.annotations.Nullable;

/** A limit, and the circuit or signal behind it. */
public record Bound(Reason reason, @Nullable String id) {
    public static Bound of(Reason reason) {
        return new Bound(reason, null);
    }
}
