package dev.highwater.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The files of the project. Tests run in their module's directory. */
public final class Checkout {
    public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    private Checkout() {}

    public static List<Path> filesUnder(Path directory) {
        try (Stream<Path> entries = Files.walk(directory)) {
            return entries.filter(Files::isRegularFile).sorted().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
