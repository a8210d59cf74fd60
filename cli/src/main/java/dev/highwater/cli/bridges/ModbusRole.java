package dev.highwater.cli.bridges;

import dev.highwater.cli.UsageException;
import dev.highwater.cli.run.Node;
import dev.highwater.cli.run.NodeOptions;
import dev.highwater.cli.run.Role;
import dev.highwater.connectors.modbus.AllowedHosts;
import dev.highwater.connectors.modbus.ModbusBridge;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** Polls the meters that site files place on Modbus TCP. */
public final class ModbusRole implements Role {
    @Option(
            names = "--modbus-allowed-hosts",
            paramLabel = "HOST",
            split = ",",
            description = "The names, addresses and networks (192.168.1.0/24) where site files may have a Modbus meter"
                    + " (default: loopback).")
    List<String> allowedHosts = new ArrayList<>();

    @Override
    public String name() {
        return "modbus";
    }

    @Override
    public void check(NodeOptions options) {
        UsageException.check(() -> new AllowedHosts(allowedHosts));
    }

    @Override
    public void start(Node node) {
        node.onStop(new ModbusBridge(
                new AllowedHosts(allowedHosts),
                node.cluster(),
                node.publisher(),
                node.meters(),
                InstantSource.system()));
    }
}
