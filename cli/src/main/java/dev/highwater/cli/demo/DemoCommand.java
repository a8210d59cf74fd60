package dev.highwater.cli.demo;

import dev.highwater.cli.ClusterOptions;
import dev.highwater.cli.PortNumber;
import dev.highwater.cli.Subcommand;
import dev.highwater.cli.UsageException;
import dev.highwater.cli.bridges.GuardRole;
import dev.highwater.cli.bridges.IngestRole;
import dev.highwater.cli.replay.ReplayCluster;
import dev.highwater.cli.run.DriverKeyOption;
import dev.highwater.cli.run.Node;
import dev.highwater.cli.run.NodeOptions;
import dev.highwater.cli.run.Role;
import dev.highwater.cli.web.ApiRole;
import dev.highwater.cli.web.HealthRole;
import dev.highwater.embedded.Directories;
import dev.highwater.embedded.Ports;
import dev.highwater.optimizer.check.Require;
import dev.highwater.simulator.demo.DemoSite;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Plays a day at three made-up sites against the real topology, on a broker that leaves nothing behind. */
@Command(
        name = "demo",
        description = "Watch three made-up sites being controlled for a day, through a real Kafka broker.",
        footer = {"Example:", "  highwater demo", "  highwater demo --exit-when-done --speed 3000"})
public final class DemoCommand extends Subcommand implements Callable<Integer> {
    private static final double FASTEST = 1_000_000;

    @Option(names = "--exit-when-done", description = "Stop after the summary, instead of serving the dashboard on.")
    boolean exitWhenDone;

    @Option(
            names = "--speed",
            paramLabel = "TIMES",
            description = "Simulated time over real time (default: 900, a quarter of an hour a second).")
    double speed = 900;

    @Option(names = "--seed", paramLabel = "N", description = "Picks the cars (default: 1).")
    long seed = 1;

    @Option(names = "--bind", paramLabel = "ADDRESS", description = "Where the dashboard listens (default: 127.0.0.1).")
    String bindAddress = Ports.LOOPBACK;

    @Option(
            names = "--http-port",
            paramLabel = "PORT",
            converter = PortNumber.class,
            description = "The dashboard's port (default: 8080).")
    int httpPort = 8080;

    @Option(
            names = "--kafka-port",
            paramLabel = "PORT",
            converter = PortNumber.class,
            description = "The broker's port (default: " + ClusterOptions.DEFAULT_KAFKA_PORT + ").")
    int kafkaPort = ClusterOptions.DEFAULT_KAFKA_PORT;

    @Option(
            names = "--registry-port",
            paramLabel = "PORT",
            converter = PortNumber.class,
            description = "The registry's port (default: " + ClusterOptions.DEFAULT_REGISTRY_PORT + ").")
    int registryPort = ClusterOptions.DEFAULT_REGISTRY_PORT;

    @Mixin
    GuardRole guard = new GuardRole();

    @Override
    public Integer call() throws Exception {
        UsageException.check(() -> {
            Require.between("--speed", speed, 1, FASTEST);
            return speed;
        });
        List<Role> roles = List.of(new HealthRole(), guard, new IngestRole(new DriverKeyOption()), new ApiRole());
        Path directory = Directories.temporary();
        try (Node node = Node.start(nodeOptions(), directory, roles)) {
            try {
                if (!node.isStopping()) {
                    play(node);
                }
            } catch (CancellationException stopped) {
                err().println("Stopped before the day's end.");
            }
        } finally {
            Directories.delete(directory);
        }
        return 0;
    }

    private void play(Node node) {
        ReplayCluster replays =
                new ReplayCluster(node.cluster(), node.dataDir("controller"), node.meters(), node::isStopping);
        node.onStop(replays);
        node.addReadinessCheck("controller", replays.controller()::readinessProblem);
        List<DemoSite> sites = DemoSite.all(seed);
        out().println("The dashboard is at " + node.httpUrl());
        out().flush();
        Summary.print(sites, new DemoDay(replays, speed, node::isStopping, err()).play(sites), out());
        out().flush();
        if (!exitWhenDone) {
            err().println("The day is over. The dashboard stays at " + node.httpUrl() + " until Ctrl-C.");
            err().flush();
            node.awaitStop();
        }
    }

    /** Not a mixin: options, or an environment, that name a real cluster must never reach the demo. */
    private NodeOptions nodeOptions() {
        return CommandLine.populateCommand(
                new NodeOptions(),
                "--bind=" + bindAddress,
                "--http-port=" + httpPort,
                "--kafka-port=" + kafkaPort,
                "--registry-port=" + registryPort,
                "--partitions=1");
    }
}
