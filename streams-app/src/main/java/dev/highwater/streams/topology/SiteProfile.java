package dev.highwater.streams.topology;

import dev.highwater.optimizer.output.Alert;
import dev.highwater.streams.format.StoredFormat;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the topology itself stores about a site.
 *
 * @param regroupings how often its groups have changed
 * @param failure the CONTROLLER_FAILED alert, while it is active
 */
record SiteProfile(
        PackedConfig config,
        Instant configuredAt,
        List<String> groups,
        int regroupings,
        @Nullable Alert failure) {
    static final StoredFormat<SiteProfile> FORMAT = new StoredFormat<>(SiteProfile.class);

    SiteProfile withFailure(@Nullable Alert other) {
        return new SiteProfile(config, configuredAt, groups, regroupings, other);
    }
}
