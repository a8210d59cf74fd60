package dev.highwater.streams.topology;

import java.time.Instant;

/** Keeps the time for a task's sites: says at which moment each event is observed, and has the sites decide. */
interface Driver {
    /** Takes the next envelope of the repartition topic. */
    void accept(String key, Envelope envelope, Instant arrival, Instant now);

    /** Does a short slice of the work that is due. */
    void tick(Instant now);
}
