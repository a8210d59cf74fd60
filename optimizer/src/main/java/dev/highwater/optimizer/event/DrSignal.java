package dev.highwater.optimizer.event;

import dev.highwater.optimizer.check.Require;
import dev.highwater.optimizer.site.Site;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A demand-response limit over {@code [start, end)}. Of two with one id, the later issued holds.
 *
 * @param value kW, or the level for {@link Kind#LEVEL}
 */
public record DrSignal(
        String id,
        Kind kind,
        double value,
        Instant start,
        Instant end,
        Instant issuedAt,
        boolean cancelled,
        @Nullable String reason)
        implements SiteEvent {

    /** What the value limits. */
    public enum Kind {
        SITE_CAP,
        CHARGING_CAP,
        SHED,
        LEVEL
    }

    public DrSignal {
        Require.id("signalId", id);
        Require.time("issuedAt", issuedAt);
        Require.span("the signal", start, end);
        Require.between("value", value, 0, kind == Kind.LEVEL ? 3 : Site.MAX_KW);
        Require.that(reason == null || reason.length() <= 1000, "reason must have at most 1000 characters");
    }
}
