package dev.highwater.connectors.bridge;

import dev.highwater.avro.SiteConfig;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Start;
import dev.highwater.schemas.topic.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;

/** Every site's latest configuration, kept current from its topic. */
public final class SiteDirectory implements AutoCloseable {
    private final Map<String, SiteConfig> sites = new ConcurrentSkipListMap<>();
    private final Follower follower;

    public SiteDirectory(Cluster cluster) {
        follower = Follower.start(cluster, Topics.SITE_CONFIG, Start.beginning(), record -> {
            if (record.value() != null) {
                sites.put(record.value().getSiteId(), record.value());
            } else if (record.key() != null) {
                sites.remove(record.key());
            }
        });
    }

    /** Until this has returned, a site that is missing may only be unread. Throws a {@code ClusterException}. */
    public void awaitLoaded(Duration timeout) {
        follower.awaitCaughtUp(timeout);
    }

    public Optional<SiteConfig> find(String siteId) {
        return Optional.ofNullable(sites.get(siteId));
    }

    /** In order of id. */
    public List<SiteConfig> all() {
        return List.copyOf(sites.values());
    }

    @Override
    public void close() {
        follower.close();
    }
}
