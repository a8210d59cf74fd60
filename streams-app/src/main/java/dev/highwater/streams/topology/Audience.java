package dev.highwater.streams.topology;

import dev.highwater.optimizer.check.Require;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The site, or the group of sites, that a signal or prices are meant for. */
record Audience(String name, boolean group) {
    static Audience of(@Nullable String siteId, @Nullable String group) {
        Require.that((siteId == null) != (group == null), "set exactly one of siteId and group");
        Audience audience = new Audience(siteId != null ? siteId : Objects.requireNonNull(group), siteId == null);
        Require.id(audience.group() ? "group" : "siteId", audience.name());
        return audience;
    }

    boolean includes(HostedSite site) {
        return group ? site.profile().groups().contains(name) : site.id().equals(name);
    }

    String keyPrefix() {
        return (group ? "group/" : "site/") + StoreNames.keyPrefix(name);
    }
}
