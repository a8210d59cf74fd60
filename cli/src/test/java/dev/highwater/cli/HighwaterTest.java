package dev.highwater.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.highwater.embedded.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** What the command does with no cluster to talk to. */
class HighwaterTest {
    @TempDir
    Path directory;

    static Stream<String> commandNames() {
        return withDescendants(Highwater.commandLine(Map.of()))
                .map(command -> command.getCommandSpec().qualifiedName())
                .distinct();
    }

    @ParameterizedTest
    @MethodSource("commandNames")
    void shouldShowExamplesThatParseInEveryHelp(String name) {
        Invocation help = run((name + " --help").substring("highwater ".length()));
        String footer = help.out().substring(Math.max(0, help.out().indexOf("Example")));
        // An example goes on over lines that end in a backslash, and stops at a pipe or a redirection.
        List<String> examples = footer.replaceAll("\\\\\\R", " ")
                .lines()
                .filter(line -> line.matches(" +(.*[ (])?highwater .*"))
                .map(line -> line.replaceFirst(".*?highwater ", "")
                        .replaceFirst("[|<>)#].*", "")
                        .strip())
                .toList();

        assertThat(help.status()).isZero();
        assertThat(footer).startsWith("Example").contains(name + (name.contains(" ") ? "" : " "));
        assertThat(examples)
                .isNotEmpty()
                .allSatisfy(example -> assertThatCode(
                                () -> Highwater.commandLine(Map.of()).parseArgs(example.split(" +")))
                        .doesNotThrowAnyException());
    }

    @Test
    void shouldPrintItsVersionAndACompletionScript() {
        assertThat(run("--version").out()).matches("highwater \\d+\\.\\d+\\.\\d+\\S*\\R");
        assertThat(run("completion").out()).contains("complete -F", "--bootstrap-servers", "demand-peaks");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            site                                               | Commands:
            tail setpoint                                      | did you mean 'setpoints'?
            tail setpoints --since soon                        | such as 45m
            run --roles controler                              | --roles has no 'controler'
            run --http-port 70000                              | from 0 to 65535
            run --sites no-such-directory                      | does not exist
            run --partitions 0                                 | --partitions must be
            run --topic-prefix a/b                             | a topic prefix is
            run --bootstrap-servers 127.0.0.1:1                | needs --schema-registry
            run --schema-registry http://127.0.0.1:1           | needs --bootstrap-servers
            run --bootstrap-servers localhost                  | HOST:PORT
            run --kafka-config no-such-file                    | no-such-file
            dr publish --site a --for 1h                       | one of --site-cap
            dr publish --site a --shed 1 --level 1 --for 1h    | one of --site-cap
            dr publish --site a --shed 1                       | one of --end and --for
            dr publish --shed 1 --for 1h                       | one of --site and --group
            """)
    void shouldExplainBadUsageWithStatusTwo(String arguments, String explanation) {
        Invocation refused = run(arguments);

        assertThat(refused.err()).contains(explanation).doesNotContain("\tat ");
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.out()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"--http-port", "--kafka-port", "--registry-port"})
    void shouldNameTheOptionThatMovesATakenPort(String option) throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Invocation refused = run("run " + option + " " + taken.getLocalPort());

            assertThat(refused.err()).contains("port " + taken.getLocalPort(), "choose another with " + option);
            assertThat(refused.status()).isEqualTo(2);
        }
    }

    @Test
    void shouldRefuseDataOfANewerLayout() throws IOException {
        Files.writeString(directory.resolve("layout-version"), "2\n");
        assertThat(run("run").err()).contains("has layout 2");
    }

    @Test
    void shouldFailWithStatusOneWhenNothingIsRunning() {
        Invocation failed = run("site list --registry-port " + Ports.free());

        assertThat(failed.err()).contains("Start 'highwater run' first");
        assertThat(failed.status()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pa$$word", "${sys:user.name}", "$${x}$", "@file"})
    void shouldTakeAnOptionFromItsVariableLetterForLetter(String value) {
        CommandLine command = Highwater.commandLine(Map.of("HIGHWATER_REASON", value, "HIGHWATER_ID", "unused"));
        var publish = command.parseArgs("dr", "publish", "--id", value)
                .subcommand()
                .subcommand()
                .commandSpec();

        assertThat(publish.findOption("--reason").<String>getValue()).isEqualTo(value);
        assertThat(publish.findOption("--id").<String>getValue()).isEqualTo(value);
    }

    @Test
    void shouldNameAVariableWhoseValueIsBad() {
        assertThat(Invocation.of(Map.of("HIGHWATER_HTTP_PORT", "tcp://web"), "run")
                        .err())
                .contains("HIGHWATER_HTTP_PORT is set");
    }

    @Test
    void shouldNameEveryBadSiteFile() throws IOException {
        SiteYaml.write(directory.resolve("a.yaml"), "twin", 100);
        assertThat(run("site check " + directory).status()).isZero();

        SiteYaml.write(directory.resolve("b.yml"), "twin", 100);
        SiteYaml.write(directory.resolve("c.yaml"), "other", "lots");
        Invocation refused = run("site check " + directory);
        assertThat(refused.err()).contains("c.yaml: line 3", "b.yml have the same id, 'twin'");
        assertThat(refused.status()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"45m, PT45M", "1h30m, PT90M", "2d, P2D", "90 min, PT90M", "PT2H, PT2H", "1d12h, PT36H", "0s, PT0S"})
    void shouldReadLengthsOfTime(String typed, Duration meant) {
        assertThat(new TimeLength().convert(typed)).isEqualTo(meant);
    }

    private Invocation run(String arguments) {
        Map<String, String> environment = new HashMap<>(Map.of("HIGHWATER_DATA", directory.toString()));
        Stream.of("HTTP", "KAFKA", "REGISTRY", "OCPP")
                .forEach(port -> environment.put("HIGHWATER_" + port + "_PORT", "0"));
        return Invocation.of(environment, (Object[]) arguments.split(" +"));
    }

    private static Stream<CommandLine> withDescendants(CommandLine command) {
        return Stream.concat(
                Stream.of(command), command.getSubcommands().values().stream().flatMap(HighwaterTest::withDescendants));
    }
}
