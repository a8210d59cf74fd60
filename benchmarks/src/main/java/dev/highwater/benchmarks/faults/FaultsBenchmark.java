package dev.highwater.benchmarks.faults;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.highwater.embedded.Directories;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints a line of JSON for each fault, and fails if any audit does. */
@Command(name = "faults", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class FaultsBenchmark implements Callable<Integer> {
    @Parameters(paramLabel = "FAULT", description = "Any of: ${COMPLETION-CANDIDATES}. By default, all.")
    List<Fault> faults = new ArrayList<>();

    @Option(names = "--sites", description = "Of eight ports.")
    int sites = 15;

    @Option(names = "--seed", description = "Picks the cars, the victims and the flood.")
    long seed = 1;

    @Option(names = "--flood", description = "Records in the flood.")
    int floodRecords = 200_000;

    @Option(names = "--backlog-minutes", description = "How long all controllers are down.")
    int backlogMinutes = 60;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new FaultsBenchmark()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Path work = Directories.temporary();
        System.err.println("Logs are in " + work + ", which is kept unless all goes well");
        boolean allWell = true;
        Trial.Setup setup =
                new Trial.Setup(sites, seed, Duration.ofMinutes(10), floodRecords, Duration.ofMinutes(backlogMinutes));
        try (Trial trial = new Trial(work, setup)) {
            trial.start();
            for (Fault fault : faults.isEmpty() ? List.of(Fault.values()) : faults) {
                Trial.Result result = trial.suffer(fault);
                System.out.println(new ObjectMapper().writeValueAsString(result));
                allWell &= result.findings().allWell();
            }
        }
        if (allWell) {
            Directories.delete(work);
        }
        return allWell ? 0 : 1;
    }
}
