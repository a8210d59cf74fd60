package dev.highwater.cli.deployment;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.highwater.cli.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;

/** The services of {@code docker-compose.yml}, with its variables at their defaults. */
record ComposeFile(JsonNode services) {

    static ComposeFile read() throws IOException {
        String text = Files.readString(Checkout.ROOT.resolve("docker-compose.yml"));
        return new ComposeFile(
                yaml(text.replaceAll("\\$\\{\\w+:-([^}]*)}", "$1")).path("services"));
    }

    static JsonNode yaml(String text) {
        Object document = new Yaml(new SafeConstructor(new LoaderOptions())).load(text);
        return new ObjectMapper().valueToTree(document);
    }

    Container container(String name) {
        JsonNode service = services.required(name);
        Map<String, String> environment = new HashMap<>();
        service.path("environment").forEachEntry((key, value) -> environment.put(key, value.asText()));
        Map<String, Path> mounts = new HashMap<>();
        for (JsonNode volume : service.path("volumes")) {
            String[] parts = volume.asText().split(":", -1);
            if (parts[0].startsWith("./")) {
                mounts.put(parts[1], Checkout.ROOT.resolve(parts[0]).normalize());
            }
        }
        return new Container(
                service.path("command").valueStream().map(JsonNode::asText).toList(), environment, mounts);
    }
}
