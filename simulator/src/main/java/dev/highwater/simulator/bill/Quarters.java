package dev.highwater.simulator.bill;

import dev.highwater.inputs.data.Span;
import dev.highwater.optimizer.state.Hours;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/**
 * Consecutive quarter hours, on which loads are averaged and billed.
 *
 * @param scored how many of them count toward demand charges; the rest only see the last cars out
 */
public record Quarters(Instant start, int count, int scored) {
    public static final Duration LENGTH = Duration.ofMinutes(15);
    public static final double HOURS = 0.25;

    /** Scored over {@code [start, end)}, and running on to {@code last}. */
    public static Quarters covering(Instant start, Instant end, Instant last) {
        int scored = (int) Math.ceil(Hours.between(start, end) / HOURS);
        return new Quarters(start, Math.max(scored, (int) Math.ceil(Hours.between(start, last) / HOURS)), scored);
    }

    public Instant startOf(int quarter) {
        return start.plusSeconds(quarter * LENGTH.toSeconds());
    }

    public Instant end() {
        return startOf(count);
    }

    public int indexOf(Instant time) {
        return (int) Math.floor(Hours.between(start, time) / HOURS);
    }

    /** Adds a level that holds over {@code [from, to)} to the means of the quarters that it touches. */
    public void spread(double[] means, Instant from, Instant to, double level) {
        double first = Hours.between(start, from) / HOURS;
        double last = Math.min(count, Hours.between(start, to) / HOURS);
        for (int quarter = (int) Math.max(0, first); quarter < last; quarter++) {
            means[quarter] += level * (Math.min(quarter + 1, last) - Math.max(quarter, first));
        }
    }

    public double[] means(List<Span> spans) {
        double[] means = new double[count];
        spans.forEach(span -> spread(means, span.start(), span.end(), span.value()));
        return means;
    }

    /** The highest of the scored quarters. */
    public double peak(double[] means) {
        return Arrays.stream(means, 0, scored).max().orElse(0);
    }
}
