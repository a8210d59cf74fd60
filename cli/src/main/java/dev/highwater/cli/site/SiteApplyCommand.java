package dev.highwater.cli.site;

import dev.highwater.cli.ClusterOptions;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.inputs.text.Words;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.topic.Topics;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "apply",
        description = "Publish site files; they take effect without a restart. If one is bad, none is published.",
        footer = {"Example:", "  highwater site apply office.yaml"})
final class SiteApplyCommand extends SiteFilesCommand implements Callable<Integer> {
    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    @Override
    public Integer call() {
        SiteFiles files = readAll();
        try (Publisher publisher = new Publisher(cluster.connect(Topics.SITE_CONFIG))) {
            for (SiteFile file : files.good().values()) {
                publisher.publishAndWait(Topics.SITE_CONFIG, file.config());
                out().println("Published site " + Words.printable(file.config().getSiteId()));
            }
        }
        return 0;
    }
}
