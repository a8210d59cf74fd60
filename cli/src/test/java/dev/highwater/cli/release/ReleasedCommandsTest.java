package dev.highwater.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReleasedCommandsTest {
    private final Set<String> today = Commands.lines();

    @ParameterizedTest
    @MethodSource("dev.highwater.cli.release.Release#all")
    void shouldKeepEveryCommandAndFlag(Release release) throws IOException {
        List<String> released = Files.readAllLines(release.commands());

        assertThat(released).isNotEmpty();
        assertThat(released.stream().filter(line -> !line.contains(Commands.NEEDS) && !today.contains(line)))
                .as("what %s took, and is gone", release)
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("dev.highwater.cli.release.Release#all")
    void shouldRequireNothingMoreOfAReleasedCommand(Release release) throws IOException {
        List<String> released = Files.readAllLines(release.commands());

        assertThat(today.stream()
                        .filter(line -> line.contains(Commands.NEEDS) && !released.contains(line))
                        .filter(line -> released.contains(line.substring(0, line.indexOf(Commands.NEEDS)))))
                .as("what %s did not require", release)
                .isEmpty();
    }
}
