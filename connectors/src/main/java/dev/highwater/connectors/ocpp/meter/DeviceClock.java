package dev.highwater.connectors.ocpp.meter;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Tells a wrong clock from a backlog. Both make messages look old, but a wrong clock stays the same distance from
 * ours while a backlog catches up.
 */
public final class DeviceClock {
    /** Within the 30 s that the controller leaves either side of a lease's end. */
    private static final long TOLERANCE_SECONDS = 20;

    private static final long LONGEST_BACKLOG_SECONDS = Duration.ofDays(30).toSeconds();
    private static final long JITTER_SECONDS = 2;
    private static final Duration STEADY_FOR = Duration.ofSeconds(5);

    private final Instant connectedAt;
    private long offsetSeconds;
    private long suspectedSeconds;
    private long lagSeconds;
    private @Nullable Instant lagSince;

    /** How far from ours the clock that runs the charger's schedules may be. It may also be right. */
    public record Doubt(long behindSeconds, long aheadSeconds) {
        public static final Doubt NONE = new Doubt(0, 0);

        public boolean differsFrom(Doubt other) {
            return !near(behindSeconds, other.behindSeconds) || !near(aheadSeconds, other.aheadSeconds);
        }
    }

    public DeviceClock(Instant connectedAt, long knownOffsetSeconds) {
        this.connectedAt = connectedAt;
        this.offsetSeconds = knownOffsetSeconds;
    }

    /** Learns from a message that chargers queue while offline, and says whether it plainly comes from that queue. */
    public boolean replayed(@Nullable Instant deviceTime, Instant receivedAt) {
        if (deviceTime == null || settles(deviceTime, receivedAt)) {
            return false;
        }
        long seconds = Duration.between(receivedAt, deviceTime).toSeconds();
        if (lagSince == null || Math.abs(seconds - lagSeconds) > JITTER_SECONDS) {
            lagSince = receivedAt;
            lagSeconds = seconds;
        } else if (!receivedAt.isBefore(lagSince.plus(STEADY_FOR))) {
            settle(seconds);
            return false;
        }
        suspectedSeconds = Math.min(suspectedSeconds, seconds);
        return ourTime(deviceTime).isBefore(connectedAt.minusSeconds(TOLERANCE_SECONDS));
    }

    /** Learns from a time that may rightly lie in the past, such as that of a change of status. */
    public void observe(@Nullable Instant deviceTime, Instant receivedAt) {
        if (deviceTime != null) {
            settles(deviceTime, receivedAt);
        }
    }

    public Instant ourTime(Instant deviceTime) {
        return deviceTime.minusSeconds(offsetSeconds);
    }

    /** How far it is known to run ahead. */
    public long offsetSeconds() {
        return offsetSeconds;
    }

    public Doubt doubt() {
        return new Doubt(-Math.min(suspectedSeconds, Math.min(0, offsetSeconds)), Math.max(0, offsetSeconds));
    }

    /** True when no backlog could explain this time, so that it shows the clock itself. */
    private boolean settles(Instant deviceTime, Instant receivedAt) {
        long seconds = Duration.between(receivedAt, deviceTime).toSeconds();
        // From a clock that runs ahead, a backlog too can look to be in the future.
        boolean behindItself = seconds < offsetSeconds && !near(seconds, offsetSeconds) && !near(seconds, 0);
        if (behindItself && seconds - offsetSeconds > -LONGEST_BACKLOG_SECONDS) {
            return false;
        }
        settle(seconds);
        return true;
    }

    private void settle(long seconds) {
        offsetSeconds = near(seconds, 0) ? 0 : seconds;
        suspectedSeconds = 0;
        lagSince = null;
    }

    private static boolean near(long seconds, long otherSeconds) {
        return Math.abs(seconds - otherSeconds) <= TOLERANCE_SECONDS;
    }
}
