package dev.highwater.cli.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.inputs.InputException;
import dev.highwater.inputs.site.SiteFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.yaml.snakeyaml.Yaml;

/** Finds the keys that some site files leave out. Given an unknown key, the reader lists those that it knows there. */
final class SiteKeys {
    private static final String UNKNOWN = "zzzzzzzzzzzz";
    private static final String LIST = "choose from ";

    private final Set<String> known = new TreeSet<>();
    private final Set<String> used = new TreeSet<>();

    private SiteKeys() {}

    static Set<String> missingFrom(List<Path> files) throws IOException {
        SiteKeys keys = new SiteKeys();
        for (Path file : files) {
            JsonNode root = Json.MAPPER.valueToTree(new Yaml().<Object>load(Files.readString(file)));
            keys.visit(file, root, root, "");
        }
        keys.known.removeAll(keys.used);
        return keys.known;
    }

    private void visit(Path file, JsonNode root, JsonNode node, String path) {
        if (node instanceof ObjectNode section) {
            section.put(UNKNOWN, 1);
            String refusal = refusalOf(root, file);
            section.remove(UNKNOWN);
            for (String key :
                    refusal.substring(refusal.indexOf(LIST) + LIST.length()).split(", ", -1)) {
                known.add(path + key);
            }
            section.properties().forEach(entry -> {
                used.add(path + entry.getKey());
                // A section within itself, as circuits are, has the same keys.
                String name = entry.getKey() + ".";
                visit(file, root, entry.getValue(), path.endsWith(name) ? path : path + name);
            });
        } else {
            node.forEach(item -> visit(file, root, item, path));
        }
    }

    private static String refusalOf(JsonNode site, Path file) {
        try {
            SiteFile.parse(site.toPrettyString(), file);
        } catch (InputException e) {
            if (e.getMessage().contains(UNKNOWN) && e.getMessage().contains(LIST)) {
                return e.getMessage();
            }
            throw e;
        }
        throw new IllegalStateException("an unknown key was accepted in " + site);
    }
}
