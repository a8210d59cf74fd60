package dev.highwater.benchmarks.faults;

import dev.highwater.benchmarks.Jvm;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A process that can be ended and started again. Its output collects in one log. */
final class Server {
    /** Up to eight JVMs share the machine, so none gets an optimising compiler or collector threads. */
    private static final List<String> OPTIONS = List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");

    private final ProcessBuilder builder;
    private volatile @Nullable Process process;

    Server(Path log, Class<?> main, List<String> arguments) {
        builder = Jvm.running(main, OPTIONS, arguments)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
    }

    /** Does nothing if it has been started and not ended by us: one that died by itself stays dead. */
    void start() {
        try {
            process = process == null ? builder.start() : process;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** As {@code kill -9}. */
    void kill() {
        end(Process::destroyForcibly);
    }

    /** As SIGTERM. */
    void stop() {
        end(Process::destroy);
    }

    private void end(Consumer<Process> signal) {
        Process running = process;
        if (running != null) {
            signal.accept(running);
            running.onExit().join();
            process = null;
        }
    }
}
