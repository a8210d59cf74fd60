package dev.highwater.cli.topics;

import dev.highwater.cli.UsageException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How many partitions a new topic gets. */
public final class PartitionsOption {
    private static final int FOR_EMBEDDED = 2;
    private static final int FOR_A_CLUSTER = 12;
    private static final int MOST = 1_000;

    @Option(
            names = "--partitions",
            paramLabel = "N",
            description = "Partitions of each busy topic that is created (default: " + FOR_A_CLUSTER + ", or "
                    + FOR_EMBEDDED + " on the embedded broker).")
    @Nullable
    Integer partitions;

    public int count(boolean embedded) {
        if (partitions == null) {
            return embedded ? FOR_EMBEDDED : FOR_A_CLUSTER;
        }
        if (partitions < 1 || partitions > MOST) {
            throw new UsageException("--partitions must be from 1 to " + MOST + ", not " + partitions);
        }
        return partitions;
    }
}
