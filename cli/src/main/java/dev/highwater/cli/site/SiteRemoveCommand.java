package dev.highwater.cli.site;

import dev.highwater.cli.ClusterOptions;
import dev.highwater.cli.Subcommand;
import dev.highwater.inputs.text.Words;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.topic.Topics;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "remove",
        description = "Stop controlling a site. Its chargers go to their fallback limits as their setpoints expire.",
        footer = {"Example:", "  highwater site remove office"})
final class SiteRemoveCommand extends Subcommand implements Callable<Integer> {
    @Parameters(paramLabel = "SITE", description = "The site's id.")
    String siteId = "";

    @Mixin
    ClusterOptions clusterOptions = new ClusterOptions();

    @Override
    public Integer call() {
        Cluster cluster = clusterOptions.connect(Topics.SITE_CONFIG);
        KnownSites.in(cluster).site(siteId);
        try (Publisher publisher = new Publisher(cluster)) {
            Publisher.await(publisher.remove(Topics.SITE_CONFIG, siteId));
        }
        out().println("Removed site " + Words.printable(siteId));
        return 0;
    }
}
