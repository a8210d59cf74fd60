package dev.highwater.inputs.yaml;

import dev.highwater.inputs.InputException;
import dev.highwater.inputs.text.Words;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Parses YAML without guessing types, so that {@code 007}, {@code no} and {@code 16:00} stay as they were written. */
public final class YamlFile {
    private static final int MAX_VALUES = 200_000;
    private static final int MAX_DEPTH = 40;

    private final Path file;
    private int values;

    private YamlFile(Path file) {
        this.file = file;
    }

    /** The one document in the text; {@code name} is what messages call it. */
    public static Value parse(Path file, String text, String name) {
        LoaderOptions options = new LoaderOptions();
        options.setMaxAliasesForCollections(MAX_VALUES);
        List<Node> documents = new ArrayList<>();
        try {
            // Text pasted from a web page or a word processor brings no-break spaces.
            new Yaml(options)
                    .composeAll(new StringReader(text.replace('\u00A0', ' ')))
                    .forEach(documents::add);
        } catch (MarkedYAMLException e) {
            throw syntaxError(file, text, e);
        } catch (YAMLException e) {
            throw new InputException(
                    file, "this is not valid YAML: " + Words.printable(String.valueOf(e.getMessage())));
        }
        documents.removeIf(document -> document.getTag().equals(Tag.NULL));
        if (documents.isEmpty()) {
            throw new InputException(file, "the file is empty");
        }
        if (documents.size() > 1) {
            throw new InputException(file, line(documents.get(1)), "a second document starts; give it its own file");
        }
        return new YamlFile(file).value(documents.get(0), name, line(documents.get(0)), 0);
    }

    private static InputException syntaxError(Path file, String text, MarkedYAMLException error) {
        Mark mark = error.getProblemMark();
        if (text.lines().skip(mark.getLine()).findFirst().orElse("").contains("\t")) {
            return new InputException(file, mark.getLine() + 1L, "YAML allows no tab here; use spaces");
        }
        Mark context = error.getContextMark();
        String start = context == null || context.getLine() == mark.getLine()
                ? ""
                : " in what starts on line " + (context.getLine() + 1);
        return new InputException(
                file,
                mark.getLine() + 1L,
                "this is not valid YAML (%s%s); check the indentation, and quote text that holds ': ' or starts with a sign"
                        .formatted(Words.printable(error.getProblem()), start));
    }

    private Value value(Node node, String name, int line, int depth) {
        if (++values > MAX_VALUES || depth > MAX_DEPTH) {
            throw new InputException(
                    file,
                    line,
                    "with its aliases written out, the file passes the limit of %d values or %d levels"
                            .formatted(MAX_VALUES, MAX_DEPTH));
        }
        Value.Content content;
        if (node instanceof MappingNode mapping) {
            content = new Value.Keys(keys(mapping, depth));
        } else if (node instanceof SequenceNode sequence) {
            content = new Value.Items(sequence.getValue().stream()
                    .map(item -> value(item, name, line(item), depth + 1))
                    .toList());
        } else {
            content = new Value.Text(
                    node.getTag().equals(Tag.NULL)
                            ? ""
                            : ((ScalarNode) node).getValue().strip());
        }
        return new Value(file, line, name, content);
    }

    private Map<String, Value> keys(MappingNode mapping, int depth) {
        Map<String, Value> keys = new LinkedHashMap<>();
        List<Value> merged = new ArrayList<>();
        for (NodeTuple entry : mapping.getValue()) {
            int line = line(entry.getKeyNode());
            if (!(entry.getKeyNode() instanceof ScalarNode key)) {
                throw new InputException(file, line, "a key must be a plain word");
            }
            Value value = value(entry.getValueNode(), key.getValue(), line, depth + 1);
            if (key.getTag().equals(Tag.MERGE)) {
                merged.addAll(value.items());
                continue;
            }
            Value earlier = keys.put(key.getValue(), value);
            if (earlier != null) {
                throw value.error("%s is already set on line %d; keep one of them"
                        .formatted(Words.quote(key.getValue()), earlier.line()));
            }
        }
        merged.forEach(other -> other.keys().forEach(keys::putIfAbsent));
        return keys;
    }

    private static int line(Node node) {
        return node.getStartMark().getLine() + 1;
    }
}
