package dev.highwater.benchmarks.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.highwater.benchmarks.Jvm;
import dev.highwater.cli.Highwater;
import dev.highwater.embedded.Ports;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** {@code highwater run --roles gateway} in a JVM of its own with a 1 GB heap. */
final class GatewayProcess implements AutoCloseable {
    private final int port = Ports.free();
    private final Process process;

    /** Returns once it listens. */
    GatewayProcess(Path data, int kafkaPort, int registryPort) throws IOException {
        process = Jvm.running(
                        Highwater.class,
                        List.of("-Xmx1g"),
                        List.of(
                                "run",
                                "--roles=gateway",
                                "--data=" + data,
                                "--http-port=0",
                                "--ocpp-port=" + port,
                                "--bootstrap-servers=" + Ports.LOOPBACK + ":" + kafkaPort,
                                "--schema-registry=http://" + Ports.LOOPBACK + ":" + registryPort))
                .redirectError(Redirect.INHERIT)
                .start();
        if (process.inputReader(UTF_8).readLine() == null) {
            throw new IOException("the gateway did not start");
        }
    }

    URI url() {
        return URI.create("ws://" + Ports.LOOPBACK + ":" + port + "/ocpp");
    }

    boolean isAlive() {
        return process.isAlive();
    }

    double cpuSeconds() {
        return process.info().totalCpuDuration().orElseThrow().toMillis() / 1000.0;
    }

    /** What is left after a full collection. */
    long liveHeapMb() throws IOException {
        Process jcmd =
                new ProcessBuilder(Jvm.tool("jcmd"), String.valueOf(process.pid()), "GC.class_histogram").start();
        return number(
                        "Total\\s+\\d+\\s+(\\d+)",
                        new String(jcmd.getInputStream().readAllBytes(), UTF_8))
                >> 20;
    }

    /** Null except on Linux. */
    @Nullable
    Long peakResidentMb() throws IOException {
        Path status = Path.of("/proc", String.valueOf(process.pid()), "status");
        return Files.exists(status) ? Long.valueOf(number("VmHWM:\\s+(\\d+)", Files.readString(status)) >> 10) : null;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private static long number(String pattern, String text) throws IOException {
        Matcher found = Pattern.compile(pattern).matcher(text);
        if (!found.find()) {
            throw new IOException("nothing matches " + pattern + " in: " + text);
        }
        return Long.parseLong(found.group(1));
    }
}
