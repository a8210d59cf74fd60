package dev.highwater.cli.run;

import dev.highwater.cli.Subcommand;
import dev.highwater.cli.UsageException;
import dev.highwater.cli.bridges.GuardRole;
import dev.highwater.cli.bridges.IngestRole;
import dev.highwater.cli.bridges.ModbusRole;
import dev.highwater.cli.bridges.MqttRole;
import dev.highwater.cli.bridges.OpenAdrRole;
import dev.highwater.cli.web.ApiRole;
import dev.highwater.cli.web.HealthRole;
import dev.highwater.inputs.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "run",
        description = "Control real sites until stopped. With no cluster given, Kafka runs inside the process.",
        footer = {
            "Example:",
            "  highwater run --sites sites",
            "  highwater run --roles controller --bootstrap-servers kafka:9092 --schema-registry http://sr:8081"
        })
public final class RunCommand extends Subcommand implements Callable<Integer> {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where state, and the embedded broker's topics, are kept (default: highwater-data).")
    Path data = Path.of("highwater-data");

    @Option(
            names = "--roles",
            paramLabel = "ROLE",
            split = ",",
            description = "The parts to run (default: all): controller, api, gateway, ingest, mqtt, modbus, openadr.")
    List<String> roleNames = new ArrayList<>();

    @Mixin
    NodeOptions nodeOptions = new NodeOptions();

    // Roles start in the order of these mixins and stop in the reverse.
    @Mixin
    HealthRole health = new HealthRole();

    @Mixin
    SiteFilesRole siteFiles = new SiteFilesRole();

    @Mixin
    GuardRole guard = new GuardRole();

    @Mixin
    ControllerRole controller = new ControllerRole();

    @Mixin
    DriverKeyOption driverKey = new DriverKeyOption();

    @Mixin
    HistoryRole history = new HistoryRole(driverKey);

    @Mixin
    GatewayRole gateway = new GatewayRole(driverKey);

    @Mixin
    IngestRole ingest = new IngestRole(driverKey);

    @Mixin
    MqttRole mqtt = new MqttRole();

    @Mixin
    ModbusRole modbus = new ModbusRole();

    @Mixin
    OpenAdrRole openAdr = new OpenAdrRole();

    @Mixin
    ApiRole api = new ApiRole();

    @Override
    public Integer call() throws Exception {
        try (Node node = Node.start(nodeOptions, data, chosenRoles())) {
            if (!node.isStopping()) {
                out().println("Highwater is running at " + node.httpUrl());
            }
            node.awaitStop();
            LoggerFactory.getLogger(RunCommand.class).info("Stopping");
        }
        return 0;
    }

    private List<Role> chosenRoles() {
        List<Role> all = spec().mixins().values().stream()
                .map(mixin -> mixin.userObject())
                .filter(Role.class::isInstance)
                .map(Role.class::cast)
                .toList();
        List<String> offered = all.stream()
                .filter(role -> !role.alwaysOn())
                .map(Role::name)
                .distinct()
                .toList();
        List<String> wanted = roleNames.stream().map(String::strip).toList();
        for (String name : wanted) {
            if (!offered.contains(name)) {
                throw new UsageException(
                        "--roles has no " + Words.quote(name) + "; " + Words.suggestion(name, offered));
            }
        }
        return all.stream()
                .filter(role -> role.alwaysOn() || wanted.isEmpty() || wanted.contains(role.name()))
                .toList();
    }
}
