package dev.highwater.cli.bridges;

import dev.highwater.cli.run.DriverKeyOption;
import dev.highwater.cli.run.Node;
import dev.highwater.cli.run.NodeOptions;
import dev.highwater.cli.run.Role;
import dev.highwater.connectors.ingest.Ingest;
import java.io.IOException;
import java.util.Optional;
import picocli.CommandLine.Command;

/** The HTTP routes that take meter readings, telemetry, DR signals, prices and drivers' requests. */
@Command // picocli takes no mixin without an annotation, and this one has no options
public final class IngestRole implements Role {
    private final DriverKeyOption driverKey;

    public IngestRole(DriverKeyOption driverKey) {
        this.driverKey = driverKey;
    }

    @Override
    public String name() {
        return "ingest";
    }

    @Override
    public void check(NodeOptions options) {
        driverKey.check();
    }

    @Override
    public void start(Node node) throws IOException {
        Ingest ingest = new Ingest(
                node.cluster(),
                node.publisher(),
                driverKey.pseudonyms(node),
                node.readinessChecks().getOrDefault("kafka", Optional::empty),
                node.meters());
        node.onStop(ingest);
        node.http(ingest::addRoutes);
    }
}
