package dev.highwater.cli.run;

import dev.highwater.cli.ClusterOptions;
import dev.highwater.cli.PortNumber;
import dev.highwater.cli.UsageException;
import dev.highwater.cli.topics.PartitionsOption;
import dev.highwater.embedded.Ports;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every process that serves: where it listens, and which cluster it uses. */
public final class NodeOptions {
    private final Map<Integer, String> claimedPorts = new HashMap<>();

    @Option(
            names = "--bind",
            paramLabel = "ADDRESS",
            description = "Where HTTP and OCPP listen (default: 127.0.0.1). Embedded Kafka stays on loopback.")
    String bindAddress = Ports.LOOPBACK;

    @Option(
            names = "--http-port",
            paramLabel = "PORT",
            converter = PortNumber.class,
            description = "The port of the dashboard, API, health checks and metrics (default: 8080).")
    int httpPort = 8080;

    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    @Mixin
    PartitionsOption partitions = new PartitionsOption();

    @Option(
            names = "--create-topics",
            paramLabel = "true|false",
            arity = "1",
            description = "With false, a missing topic is an error (default: true).")
    boolean createTopics = true;

    public String bindAddress() {
        return bindAddress;
    }

    /** Refuses a port on the bind address that is taken, or that another option has, naming the option that moves it. */
    public void claimPort(String option, int port) {
        claimPort(option, bindAddress, port);
    }

    void claimPort(String option, String host, int port) {
        Ports.obstacle(host, 0).ifPresent(why -> {
            throw new UsageException(
                    "cannot listen on " + host + " (" + why + "); --bind takes an address of this machine");
        });
        if (port == 0) {
            return;
        }
        String rival = claimedPorts.put(port, option);
        if (rival != null && !rival.equals(option)) {
            throw new UsageException(rival + " and " + option + " are both " + port + "; move one of them");
        }
        Ports.obstacle(host, port).ifPresent(why -> {
            throw new UsageException(
                    "cannot listen on port " + port + " of " + host + " (" + why + "); choose another with " + option);
        });
    }
}
