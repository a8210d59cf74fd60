package dev.highwater.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.highwater.cli.HighwaterProcess;
import dev.highwater.cli.Invocation;
import dev.highwater.cli.SiteYaml;
import dev.highwater.embedded.Ports;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedRunIT {
    private final Map<String, String> ports = Map.of(
            "HIGHWATER_KAFKA_PORT",
            String.valueOf(Ports.free()),
            "HIGHWATER_REGISTRY_PORT",
            String.valueOf(Ports.free()),
            "HIGHWATER_HTTP_PORT",
            "0",
            "HIGHWATER_OCPP_PORT",
            "0");

    @Test
    void shouldStopCleanlyAndKeepItsSitesThroughRecoveryWithABadFile(@TempDir Path directory) throws Exception {
        Path file =
                SiteYaml.write(Files.createDirectory(directory.resolve("sites")).resolve("a.yaml"), "office", 600);
        try (HighwaterProcess first = HighwaterProcess.start(directory, ports, List.of("run", "--sites", "sites"))) {
            first.awaitRunning();
            Path data = directory.resolve("highwater-data");
            assertThat(Invocation.of(ports, "run", "--data", data, "--kafka-port", 0, "--registry-port", 0)
                            .err())
                    .contains("another Highwater is using");
            assertThat(first.stop()).as(first.err()).isZero();
            assertThat(first.err()).doesNotContain("ERROR");
        }

        SiteYaml.write(file, "office", "lots");
        Files.delete(directory.resolve("highwater-data/kafka/.kafka_cleanshutdown")); // as a crash leaves it
        try (HighwaterProcess second =
                HighwaterProcess.start(directory, ports, List.of("run", "--sites", "sites", "--log-format", "json"))) {
            second.awaitRunning();
            assertThat(Invocation.of(ports, "site", "list").out()).containsPattern("office .* 600 ");
            assertThat(second.err()).contains("a.yaml: line 3", "not stopped cleanly");
            assertThat(second.err().lines())
                    .allSatisfy(
                            line -> assertThat(new ObjectMapper().readTree(line).has("message"))
                                    .isTrue());
        }
    }
}
