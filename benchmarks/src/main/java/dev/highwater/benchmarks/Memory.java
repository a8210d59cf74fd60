package dev.highwater.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** This process's memory. */
public final class Memory {
    private Memory() {}

    /** What a full collection leaves. */
    public static Double liveHeapMb() {
        ManagementFactory.getMemoryMXBean().gc();
        return megabytes(
                ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }

    /** Null except on Linux. */
    public static @Nullable Double residentMb() {
        try {
            return Files.readAllLines(Path.of("/proc/self/status")).stream()
                    .filter(line -> line.startsWith("VmRSS:"))
                    .map(line -> megabytes(Long.parseLong(line.replaceAll("\\D", "")) << 10))
                    .findFirst()
                    .orElse(null);
        } catch (IOException notLinux) {
            return null;
        }
    }

    public static double megabytes(long bytes) {
        return Math.round(bytes * 10.0 / (1 << 20)) / 10.0;
    }
}
