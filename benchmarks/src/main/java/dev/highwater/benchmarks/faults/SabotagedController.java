package dev.highwater.benchmarks.faults;

import dev.highwater.cli.Logging;
import dev.highwater.cli.run.ControllerRole;
import dev.highwater.cli.run.Node;
import dev.highwater.cli.run.NodeOptions;
import dev.highwater.cli.run.Role;
import dev.highwater.cli.web.HealthRole;
import dev.highwater.optimizer.control.Planners;
import dev.highwater.optimizer.plan.Planner;
import dev.highwater.optimizer.site.Algorithm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The controller's role of {@code highwater run}, with a solver that throws or hangs while a file says so. */
final class SabotagedController {
    static final String THROW = "solver-throws";
    static final String HANG = "solver-hangs";

    @Option(names = "--data")
    Path data = Path.of("");

    @Option(names = "--switches")
    Path switches = Path.of("");

    @Mixin
    NodeOptions options = new NodeOptions();

    @Mixin
    Logging logging = new Logging();

    public static void main(String[] arguments) throws Exception {
        SabotagedController controller = CommandLine.populateCommand(new SabotagedController(), arguments);
        controller.logging.apply();
        controller.run();
    }

    private void run() throws Exception {
        Role controller = new ControllerRole(settings -> settings.planners(this::planner));
        try (Node node = Node.start(options, data, List.of(new HealthRole(), controller))) {
            node.awaitStop();
        }
    }

    private Planner planner(Algorithm algorithm) {
        return problem -> {
            // Like native code, it does not heed an interrupt.
            while (Files.exists(switches.resolve(HANG))) {
                Thread.interrupted();
                LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
            }
            if (Files.exists(switches.resolve(THROW))) {
                throw new IllegalStateException("the solver was told to fail");
            }
            return Planners.of(algorithm).plan(problem);
        };
    }
}
