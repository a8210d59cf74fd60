package dev.highwater.connectors.ingest;

import dev.highwater.avro.DrSignal;
import dev.highwater.http.Problem;
import org.jspecify.annotations.Nullable;

/** Whom a signal or a price is for: one site or one group. */
record Address(@Nullable String siteId, @Nullable String group) {
    /** Ids are shared by all sites, so to write another's id here would silently lift the limit there. */
    void requireOwnerOf(DrSignal signal) {
        if (!equals(new Address(signal.getSiteId(), signal.getGroup()))) {
            String owner = signal.getSiteId() != null ? "sites/" + signal.getSiteId() : "groups/" + signal.getGroup();
            throw new Problem(
                    409,
                    "The signal '%s' was sent to /api/v1/%s, and can be changed or cancelled only there."
                            .formatted(signal.getSignalId(), owner));
        }
    }
}
