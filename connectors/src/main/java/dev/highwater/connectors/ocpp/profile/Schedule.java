package dev.highwater.connectors.ocpp.profile;

import dev.highwater.connectors.ocpp.meter.DeviceClock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A lease as a charger runs it. We may not know just when the charger starts counting, so a fall to the fallback is
 * timed from the latest start possible and a rise from the earliest. Either way it never offers more than the lease.
 *
 * @param start null for a Relative profile
 * @param periods the last has no end
 */
public record Schedule(@Nullable Instant start, List<Period> periods) {
    /** A start in the charger's future would leave it with no profile until then. */
    private static final Duration BACKDATING = Duration.ofSeconds(60);

    /** A limit from some second of the schedule on. */
    public record Period(int startSeconds, double amps) {}

    static Schedule absolute(Lease lease, Instant now, DeviceClock.Doubt doubt) {
        Instant backdated = now.truncatedTo(ChronoUnit.SECONDS).minus(BACKDATING);
        Instant wanted = backdated.minusSeconds(doubt.behindSeconds());
        Instant start = wanted.isBefore(Instant.EPOCH) ? Instant.EPOCH : wanted;
        return new Schedule(
                start,
                periods(
                        lease,
                        now,
                        start.minusSeconds(doubt.aheadSeconds()),
                        start.plusSeconds(doubt.behindSeconds())));
    }

    /** A null bound means that the charger may start counting at any earlier, or any later, time. */
    static Schedule relative(Lease lease, Instant now, @Nullable Instant earliest, @Nullable Instant latest) {
        return new Schedule(null, periods(lease, now, earliest, latest));
    }

    /** For a charger that cannot change by itself: the lowest of the periods, for ever. */
    Schedule flattened() {
        double lowest = periods.stream().mapToDouble(Period::amps).min().orElse(0);
        return new Schedule(start, List.of(new Period(0, lowest)));
    }

    private static List<Period> periods(
            Lease lease, Instant now, @Nullable Instant earliest, @Nullable Instant latest) {
        double amps = lease.ampsAt(now);
        boolean rises = lease.fallbackAmps() > amps;
        Instant origin = rises ? earliest : latest;
        if (amps != lease.fallbackAmps() && origin != null) {
            Duration span = Duration.between(origin, lease.until());
            long seconds = span.toSeconds() + (rises && span.toNanosPart() > 0 ? 1 : 0);
            if (seconds > 0 && seconds <= Integer.MAX_VALUE) {
                return List.of(new Period(0, amps), new Period((int) seconds, lease.fallbackAmps()));
            }
        }
        return List.of(new Period(0, Math.min(amps, lease.fallbackAmps())));
    }
}
