package dev.highwater.cli.dr;

import dev.highwater.avro.DrSignal;
import dev.highwater.cli.ClusterOptions;
import dev.highwater.cli.Subcommand;
import dev.highwater.cli.UsageException;
import dev.highwater.inputs.text.Words;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.topic.Topics;
import java.time.Instant;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "cancel",
        description = "Withdraw a signal, whoever sent it.",
        footer = {"Example:", "  highwater dr cancel heat-wave"})
final class DrCancelCommand extends Subcommand implements Callable<Integer> {
    @Parameters(paramLabel = "ID", description = "The signal's id, as 'dr publish' and 'dr list' print it.")
    String id = "";

    @Mixin
    ClusterOptions clusterOptions = new ClusterOptions();

    @Override
    public Integer call() {
        Cluster cluster = clusterOptions.connect(Topics.DR_SIGNALS);
        SentSignals sent = SentSignals.in(cluster);
        DrSignal signal = sent.find(id)
                .orElseThrow(() -> new UsageException(
                        "there is no signal " + Words.quote(id) + "; 'highwater dr list' shows them"));
        DrSignal withdrawal = DrSignal.newBuilder(signal)
                .setCancelled(true)
                .setIssuedAt(sent.nextIssue(id, Instant.now()))
                .build();
        try (Publisher publisher = new Publisher(cluster)) {
            publisher.publishAndWait(Topics.DR_SIGNALS, withdrawal);
        }
        out().println("Cancelled " + Words.printable(id) + " for " + SentSignals.target(signal));
        return 0;
    }
}
