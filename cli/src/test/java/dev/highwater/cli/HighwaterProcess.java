package dev.highwater.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The command as a process of its own, started by the script that users run. */
public final class HighwaterProcess implements AutoCloseable {
    public static final Duration PATIENCE = Duration.ofMinutes(3);

    private final Process process;
    private final Path out;
    private final Path err;

    /** Runs the classes that are under test. */
    public static HighwaterProcess start(Path directory, Map<String, String> environment, List<String> arguments)
            throws IOException {
        ProcessBuilder builder = builder(Checkout.ROOT.resolve("cli/src/dist/bin/highwater"), environment, arguments);
        builder.environment().put("HIGHWATER_CLASSPATH", System.getProperty("java.class.path"));
        return new HighwaterProcess(builder, directory);
    }

    /** Runs whatever {@code script} runs. */
    public static HighwaterProcess start(
            Path script, Path directory, Map<String, String> environment, List<String> arguments) throws IOException {
        return new HighwaterProcess(builder(script, environment, arguments), directory);
    }

    private HighwaterProcess(ProcessBuilder builder, Path directory) throws IOException {
        out = Files.createTempFile(directory, "out", ".txt");
        err = Files.createTempFile(directory, "err", ".txt");
        process = builder.directory(directory.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
    }

    /** Waits for {@code run} to say that it is running, and returns its address. */
    public String awaitRunning() {
        await().atMost(PATIENCE).until(() -> out().contains("\n") || !process.isAlive());
        assertThat(out()).as(err()).startsWith("Highwater is running at ");
        return out().lines().findFirst().orElseThrow().replaceFirst(".* ", "");
    }

    /** Sends SIGTERM and returns the exit status. */
    public int stop() throws InterruptedException {
        process.destroy();
        return awaitExit();
    }

    public int awaitExit() throws InterruptedException {
        assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .as(err())
                .isTrue();
        return process.exitValue();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    public String out() {
        return read(out);
    }

    public String err() {
        return read(err);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private static ProcessBuilder builder(Path script, Map<String, String> environment, List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(script.toString()));
        command.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().keySet().removeIf(name -> name.startsWith("HIGHWATER_"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().putAll(environment);
        builder.environment().put("JAVA_OPTS", environment.getOrDefault("JAVA_OPTS", "") + " -XX:TieredStopAtLevel=1");
        return builder;
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
