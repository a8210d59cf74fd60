package dev.highwater.cli.site;

import dev.highwater.cli.ClusterOptions;
import dev.highwater.cli.Subcommand;
import dev.highwater.schemas.topic.Topics;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "list",
        description = "List the sites that have been published.",
        footer = {"Example:", "  highwater site list"})
final class SiteListCommand extends Subcommand implements Callable<Integer> {
    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    @Override
    public Integer call() {
        SiteTable.of(KnownSites.in(cluster.connect(Topics.SITE_CONFIG)).byId().values())
                .printTo(out());
        return 0;
    }
}
