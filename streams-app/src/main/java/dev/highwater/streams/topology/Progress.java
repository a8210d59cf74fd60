package dev.highwater.streams.topology;

import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;

/** How far each partition of the inputs has been read, as one site task has heard it. */
final class Progress {
    /** Far below the 30 s that a charger has to answer in. */
    private static final long TOLERANCE_MILLIS = 5_000;
    /** A partition whose reader says nothing for this long while others do is really out of reach. */
    private static final long GIVE_UP_MILLIS = 20_000;

    private long[] upToMillis;
    private long[] heardAtMillis;
    private final BitSet behind = new BitSet();
    private long hearingSinceMillis = Long.MAX_VALUE;
    private boolean settled;

    Progress(int partitions) {
        upToMillis = new long[partitions];
        heardAtMillis = new long[partitions];
        behind.set(0, partitions);
    }

    void heard(Envelope.Watermark mark, Instant sentAt) {
        if (mark.partition() >= upToMillis.length) {
            upToMillis = Arrays.copyOf(upToMillis, mark.partition() + 1);
            heardAtMillis = Arrays.copyOf(heardAtMillis, mark.partition() + 1);
        }
        upToMillis[mark.partition()] = mark.upTo().toEpochMilli();
        heardAtMillis[mark.partition()] = sentAt.toEpochMilli();
    }

    /** Judges every partition against the clock. The other methods answer as of the last call. */
    void review(Instant now) {
        long nowMillis = now.toEpochMilli();
        boolean hearing = nowMillis - Arrays.stream(heardAtMillis).max().orElse(0) <= TOLERANCE_MILLIS;
        hearingSinceMillis = hearing ? Math.min(hearingSinceMillis, nowMillis) : Long.MAX_VALUE;
        for (int i = 0; i < upToMillis.length; i++) {
            boolean outOfReach = nowMillis - Math.max(heardAtMillis[i], hearingSinceMillis) > GIVE_UP_MILLIS;
            behind.set(i, nowMillis - upToMillis[i] > TOLERANCE_MILLIS && !outOfReach);
        }
        settled = behind.isEmpty() || (settled && hearing && behind.cardinality() < upToMillis.length);
    }

    /**
     * Whether a site whose records come from these partitions may be decided. Once all were read to the present, a flood
     * on one holds up only its own sites.
     */
    boolean isCurrent(BitSet sources) {
        return settled && !behind.intersects(sources);
    }

    /** False while no site may be decided. */
    boolean isSettled() {
        return settled;
    }

    boolean isAllCurrent() {
        return behind.isEmpty();
    }

    /** How far the slowest partition that has been heard from is behind. */
    double lagSeconds(Instant now) {
        return Arrays.stream(upToMillis)
                .filter(upTo -> upTo > 0)
                .mapToDouble(upTo -> Math.max(0, now.toEpochMilli() - upTo) / 1000.0)
                .max()
                .orElse(0);
    }
}
