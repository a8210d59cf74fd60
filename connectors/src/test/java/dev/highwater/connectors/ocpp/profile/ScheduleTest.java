package dev.highwater.connectors.ocpp.profile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.connectors.ocpp.meter.DeviceClock;
import java.time.Instant;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ScheduleTest {
    private static final Instant NOW = Instant.parse("2026-03-02T10:00:00.250Z");

    @Property(tries = 300, seed = "1")
    void shouldNeverOfferMoreThanTheLeaseOnARightOrAWrongClock(
            @ForAll @IntRange(max = 32) int amps,
            @ForAll @IntRange(max = 32) int fallbackAmps,
            @ForAll @IntRange(min = -100_000, max = 10_800_000) int leaseMillis,
            @ForAll @IntRange(min = -100_000, max = 100_000) int aheadSeconds) {
        Lease lease = new Lease(amps, NOW.plusMillis(leaseMillis), fallbackAmps);

        Schedule schedule = Schedule.absolute(
                lease, NOW, new DeviceClock.Doubt(Math.max(0, -aheadSeconds), Math.max(0, aheadSeconds)));

        assertWithin(schedule, schedule.start(), lease);
        assertWithin(schedule, schedule.start().minusSeconds(aheadSeconds), lease);
    }

    @Property(tries = 300, seed = "1")
    void shouldNeverOfferMoreThanTheLeaseWheneverARelativeProfileStarts(
            @ForAll @IntRange(max = 32) int amps,
            @ForAll @IntRange(max = 32) int fallbackAmps,
            @ForAll @IntRange(min = -100_000, max = 10_800_000) int leaseMillis,
            @ForAll @IntRange(max = 100_000) int sessionSeconds) {
        Lease lease = new Lease(amps, NOW.plusMillis(leaseMillis), fallbackAmps);
        Instant sessionStart = NOW.minusSeconds(sessionSeconds);

        for (Instant origin : List.of(sessionStart, NOW)) {
            assertWithin(Schedule.relative(lease, NOW, sessionStart, NOW), origin, lease);
            assertWithin(Schedule.relative(lease, NOW, null, null), origin, lease);
        }
    }

    /** Both are step functions, so it is enough to look just at and just before each step. */
    private static void assertWithin(Schedule schedule, Instant origin, Lease lease) {
        assertThat(origin).isBeforeOrEqualTo(NOW);
        Schedule.Period last = schedule.periods().get(schedule.periods().size() - 1);
        Instant change = origin.plusSeconds(last.startSeconds());
        for (Instant time : List.of(
                NOW, change, change.minusMillis(1), lease.until(), lease.until().minusMillis(1))) {
            double offered = time.isBefore(change) ? schedule.periods().get(0).amps() : last.amps();
            assertThat(time.isBefore(NOW) || offered <= lease.ampsAt(time))
                    .as("%s at %s under %s", schedule, time, lease)
                    .isTrue();
        }
    }
}
