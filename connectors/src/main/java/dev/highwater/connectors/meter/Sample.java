package dev.highwater.connectors.meter;

import java.util.List;

/**
 * What a meter says at one moment, in its own unit. Every list but the first may be empty.
 *
 * @param added powers or energy registers that count as import
 * @param subtracted those that count as export
 * @param linePower in the order of {@code lineAmps}, negative on a line that exports
 * @param solar powers to be summed
 */
public record Sample(
        List<Double> added,
        List<Double> subtracted,
        List<Double> lineAmps,
        List<Double> linePower,
        List<Double> solar) {

    /** The same from a meter that faces the other way. */
    public Sample inverted() {
        return new Sample(
                /* added= */ subtracted,
                /* subtracted= */ added,
                lineAmps,
                linePower.stream().map(power -> -power).toList(),
                solar);
    }

    public double net() {
        return sum(added) - sum(subtracted);
    }

    static double sum(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).sum();
    }
}
