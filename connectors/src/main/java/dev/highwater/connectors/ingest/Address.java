package dev.highwater.connectors.ingest;

import dev.highwater.avro.DrSignal;
import org.jspecify.annotations.Nullable;

/** Whom a signal or a price is for: one site or one group. */
record Address(@Nullable String siteId, @Nullable String group) {
    static Address ofSite(String siteId) {
        return new Address(siteId, null);
    }

    static Address ofGroup(String group) {
        return new Address(null, group);
    }

    static Address of(DrSignal signal) {
        return new Address(signal.getSiteId(), signal.getGroup());
    }
}
