package dev.highwater.cli.run;

import dev.highwater.avro.SiteConfig;
import dev.highwater.cli.ClusterOptions;
import dev.highwater.cli.UsageException;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.topic.Topics;
import io.micrometer.core.instrument.Gauge;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Publishes the files under {@code --sites}, now and whenever they change. */
final class SiteFilesRole implements Role {
    @Option(
            names = "--sites",
            paramLabel = "DIR",
            description = "Site files (*.yaml) to publish, now and whenever they change.")
    @Nullable
    Path sites;

    @Override
    public String name() {
        return "sites";
    }

    @Override
    public boolean alwaysOn() {
        return true;
    }

    @Override
    public void check(NodeOptions options) {
        if (sites != null && !Files.exists(sites)) {
            throw new UsageException("--sites names " + sites + ", which does not exist");
        }
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // it ends with the timer
    public void start(Node node) {
        if (sites == null) {
            return;
        }
        Map<String, SiteConfig> running =
                Follower.latest(node.cluster(), Topics.SITE_CONFIG, ClusterOptions.READ_TIMEOUT);
        SiteFileWatcher watcher = new SiteFileWatcher(sites, node.publisher(), running);
        List<String> problems = watcher.publishChanges();
        // A bad file must not keep other sites, or its own last good configuration, from being controlled.
        if (!problems.isEmpty() && !watcher.knowsAnySite()) {
            throw new UsageException("there is no site to run until this is mended: " + problems.get(0));
        }
        Gauge.builder("highwater.site.files.rejected", watcher, SiteFileWatcher::problemCount)
                .description("Site files that are in error, and whose changes are therefore not in force")
                .strongReference(true)
                .register(node.meters());
        ScheduledExecutorService timer =
                Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "site-files"));
        timer.scheduleWithFixedDelay(watcher::look, 1, 1, TimeUnit.SECONDS);
        node.onStop(() -> {
            timer.shutdown();
            timer.awaitTermination(5, TimeUnit.SECONDS);
        });
    }
}
