package dev.highwater.streams.api;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One line of the fleet. {@code ageSeconds} and {@code latest} are null until the site's first snapshot. */
public record SiteSummary(
        String siteId,
        String timezone,
        List<String> groups,
        double limitKw,
        Condition condition,
        @Nullable Long ageSeconds,
        boolean stale,
        @Nullable SiteDigest latest) {

    static final Comparator<SiteSummary> WORST_FIRST = Comparator.comparing(SiteSummary::condition)
            .thenComparing(site -> !site.underDemandResponse())
            .thenComparingDouble(site -> -site.tenthsOfLimit())
            .thenComparing(SiteSummary::siteId);

    public boolean underDemandResponse() {
        return latest != null && latest.drChargingCapKw() != null;
    }

    /** Coarse, so that sites do not change places with every reading. */
    private double tenthsOfLimit() {
        return latest == null ? 0 : Math.floor(10 * latest.loadKw() / limitKw);
    }
}
