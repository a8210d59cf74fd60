package dev.highwater.cli.deployment;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.highwater.cli.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The last stage of the project's Dockerfile. */
record Dockerfile(List<String> lines) {

    static Dockerfile read() throws IOException {
        String text = Files.readString(Checkout.ROOT.resolve("Dockerfile"));
        return new Dockerfile(
                text.substring(text.lastIndexOf("\nFROM ")).lines().toList());
    }

    Stream<String> all(String instruction) {
        return lines.stream()
                .filter(line -> line.startsWith(instruction + " "))
                .map(line -> line.substring(instruction.length() + 1));
    }

    Map<String, String> environment() {
        return all("ENV").map(line -> line.split("=", 2)).collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    }

    /** The words of an instruction in its JSON form. */
    List<String> command(String instruction) throws IOException {
        String line = all(instruction).findFirst().orElseThrow();
        return List.of(new ObjectMapper().readValue(line.substring(line.indexOf('[')), String[].class));
    }
}
