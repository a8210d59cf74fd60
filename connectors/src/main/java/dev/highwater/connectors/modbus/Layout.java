package dev.highwater.connectors.modbus;

import dev.highwater.connectors.meter.Sample;
import java.io.IOException;
import java.util.List;

/** Knows which registers hold a meter's values. Values that make no sense are an {@link IllegalArgumentException}. */
sealed interface Layout permits SunSpecMeter, RegisterMap {

    /**
     * One poll's values.
     *
     * @param volts those that the meter gives, which show whether it is measuring
     * @param blank true when the power is what memory that nobody has filled would give
     */
    record Values(Sample sample, List<Double> volts, boolean blank) {}

    /** True for a number with no bits set or all of them, or next to nothing, as a misread float often is. */
    static boolean isBlank(double unscaled) {
        return unscaled == -1 || Math.abs(unscaled) < 1e-9;
    }

    /** The unit of the samples. */
    String unit();

    /** Does whatever must come before a read, and is not part of its time. */
    default void prepare(MeterLink link) throws IOException, InterruptedException {}

    Values read(MeterLink link) throws IOException, InterruptedException;
}
