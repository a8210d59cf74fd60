package dev.highwater.cli.topics;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.cli.ClusterOptions;
import dev.highwater.cli.StopSignal;
import dev.highwater.cli.Subcommand;
import dev.highwater.cli.TimeLength;
import dev.highwater.cli.UsageException;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Received;
import dev.highwater.schemas.client.Start;
import dev.highwater.schemas.serde.AvroJson;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "tail",
        description = "Print a topic's committed records as JSON lines, from its beginning, and follow it.",
        footer = {
            "Example:",
            "  highwater tail setpoints --site office --since 10m",
            "  highwater tail demand-peaks --no-follow"
        })
public final class TailCommand extends Subcommand implements Callable<Integer> {
    @Mixin
    TopicParameter named = new TopicParameter();

    @Option(
            names = "--since",
            paramLabel = "LENGTH",
            converter = TimeLength.class,
            description = "Begin this long ago, such as 10m or 2d; 0s for new records only.")
    @Nullable
    Duration since;

    @Option(names = "--no-follow", description = "Stop at the topic's present end.")
    boolean noFollow;

    @Option(
            names = {"-n", "--max-records"},
            paramLabel = "N",
            description = "Stop after this many records.")
    long maxRecords = Long.MAX_VALUE;

    @Option(names = "--site", paramLabel = "ID", description = "Only the records that name this site.")
    @Nullable
    String site;

    @Option(names = "--envelope", description = "Wrap each value with its key, timestamp, partition and offset.")
    boolean envelope;

    @Mixin
    ClusterOptions clusterOptions = new ClusterOptions();

    private long printed;

    @Override
    public Integer call() {
        if (maxRecords < 1) {
            throw new UsageException("--max-records must be 1 or more, not " + maxRecords);
        }
        Start start = since == null ? Start.beginning() : Start.at(Instant.now().minus(since));
        Cluster cluster = clusterOptions.connect(named.topic);
        try (StopSignal stop = new StopSignal();
                Follower follower = Follower.start(cluster, named.topic, start, record -> print(record, stop))) {
            if (noFollow) {
                awaitEnd(follower, stop);
            } else {
                stop.await();
            }
        }
        return 0;
    }

    /** A long topic may take its time, but an outage must not hang a script. */
    private static void awaitEnd(Follower follower, StopSignal stop) {
        while (!follower.isCaughtUp() && !stop.isRequested()) {
            stop.awaitOr(follower.caughtUp().orTimeout(15, TimeUnit.SECONDS));
            if (follower.trouble().isPresent() && !stop.isRequested()) {
                follower.awaitCaughtUp(Duration.ZERO);
            }
        }
    }

    private void print(Received<? extends SpecificRecord> record, StopSignal stop) {
        SpecificRecord value = record.value();
        JsonNode json = value == null ? JsonNodeFactory.instance.nullNode() : AvroJson.toTree(value);
        String siteId = json.has("siteId") ? json.get("siteId").textValue() : record.key();
        if (stop.isRequested() || (site != null && !site.equals(siteId))) {
            return;
        }
        out().println(envelope || value == null ? wrap(record, json) : json);
        if (++printed >= maxRecords || out().checkError()) {
            stop.request();
        }
    }

    private static ObjectNode wrap(Received<?> record, JsonNode value) {
        ObjectNode wrapped = JsonNodeFactory.instance
                .objectNode()
                .put("key", record.key())
                .put("timestamp", record.timestamp().toString())
                .put("partition", record.partition())
                .put("offset", record.offset());
        wrapped.set("value", value);
        return wrapped;
    }
}
