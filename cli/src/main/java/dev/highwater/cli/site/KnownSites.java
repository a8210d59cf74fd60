package dev.highwater.cli.site;

import dev.highwater.avro.SiteConfig;
import dev.highwater.cli.ClusterOptions;
import dev.highwater.cli.UsageException;
import dev.highwater.inputs.text.Words;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.topic.Topics;
import java.util.List;
import java.util.SortedMap;

/** The sites that a cluster holds, so that a mistyped name is an error rather than a record that nobody reads. */
public record KnownSites(SortedMap<String, SiteConfig> byId) {

    public static KnownSites in(Cluster cluster) {
        return new KnownSites(Follower.latest(cluster, Topics.SITE_CONFIG, ClusterOptions.READ_TIMEOUT));
    }

    public SiteConfig site(String id) {
        SiteConfig site = byId.get(id);
        if (site == null) {
            throw new UsageException(
                    "there is no site " + Words.quote(id) + "; " + Words.suggestion(id, byId.keySet()));
        }
        return site;
    }

    /** The group's sites, of which there is at least one. */
    public List<SiteConfig> group(String name) {
        List<SiteConfig> members = byId.values().stream()
                .filter(site -> site.getGroups().contains(name))
                .toList();
        if (members.isEmpty()) {
            List<String> groups = byId.values().stream()
                    .flatMap(site -> site.getGroups().stream())
                    .distinct()
                    .toList();
            throw new UsageException(
                    "no site is in a group " + Words.quote(name) + "; " + Words.suggestion(name, groups));
        }
        return members;
    }
}
