package dev.highwater.cli.replay;

import dev.highwater.avro.SiteConfig;
import dev.highwater.cli.StopSignal;
import dev.highwater.embedded.Directories;
import dev.highwater.embedded.EmbeddedCluster;
import dev.highwater.inputs.site.SiteConfigs;
import dev.highwater.schemas.client.TopicSetup;
import dev.highwater.simulator.backtest.Remarks;
import dev.highwater.simulator.backtest.Route;
import dev.highwater.simulator.replay.ControlLink;
import dev.highwater.simulator.replay.InProcessLink;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Takes a backtest through a broker of its own, which starts on free ports when first needed and leaves nothing behind. */
public final class KafkaRoute implements Route, AutoCloseable {
    private final StopSignal stop = new StopSignal();
    private final Path directory = Directories.temporary();
    private final boolean pipelined;
    private @Nullable EmbeddedCluster embedded;
    private @Nullable ReplayCluster replays;

    /** {@code pipelined}: for replays with too many steps to wait for each; see {@link PipelinedLink}. */
    public KafkaRoute(boolean pipelined) {
        this.pipelined = pipelined;
    }

    /** After Ctrl-C, this and its links throw {@link CancellationException}. */
    @Override
    public ControlLink open(SiteConfig config, Remarks remarks) {
        if (replays == null) {
            embedded = EmbeddedCluster.start(directory, 0, 0);
            TopicSetup.ensure(embedded.cluster(), 1);
            replays = new ReplayCluster(
                    embedded.cluster(), directory.resolve("controller"), new SimpleMeterRegistry(), stop::isRequested);
        }
        KafkaLink link = replays.open(config, remarks);
        return pipelined ? new PipelinedLink(link, new InProcessLink(SiteConfigs.toSite(config), output -> {})) : link;
    }

    @Override
    public void close() {
        if (replays != null) {
            replays.close();
        }
        if (embedded != null) {
            embedded.close();
        }
        Directories.delete(directory);
        stop.close();
    }
}
