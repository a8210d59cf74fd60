package dev.highwater.cli.dr;

import dev.highwater.avro.DrSignal;
import dev.highwater.cli.ClusterOptions;
import dev.highwater.cli.Subcommand;
import dev.highwater.cli.TextTable;
import dev.highwater.schemas.topic.Topics;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "list",
        description = "List the signals that are in force or ahead.",
        footer = {"Example:", "  highwater dr list"})
final class DrListCommand extends Subcommand implements Callable<Integer> {
    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    @Override
    public Integer call() {
        TextTable table = new TextTable("ID", "FOR", "LIMIT", "START", "END", "REASON");
        for (DrSignal signal :
                SentSignals.in(cluster.connect(Topics.DR_SIGNALS)).standing(Instant.now())) {
            table.add(
                    signal.getSignalId(),
                    SentSignals.target(signal),
                    SentSignals.limit(signal),
                    signal.getStart().truncatedTo(ChronoUnit.SECONDS),
                    signal.getEnd().truncatedTo(ChronoUnit.SECONDS),
                    Objects.requireNonNullElse(signal.getReason(), ""));
        }
        table.printTo(out());
        return 0;
    }
}
