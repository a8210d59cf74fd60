package dev.highwater.inputs.data;

import dev.highwater.inputs.grid.Grid.Row;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One row of a time series.
 *
 * @param end null when the row gives only one time
 * @param value NaN when the row was set aside; its time still shows where its neighbours end
 */
record Reading(Row row, Instant time, @Nullable Instant end, double value) {
    boolean hasValue() {
        return !Double.isNaN(value);
    }
}
