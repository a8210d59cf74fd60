package dev.highwater.cli.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Reads, writes and compares what a release answered. */
final class Json {
    static final ObjectMapper MAPPER = new ObjectMapper();

    private Json() {}

    static JsonNode parse(String text) {
        try {
            return MAPPER.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static JsonNode read(Path file) throws IOException {
        return parse(Files.readString(file));
    }

    static void write(Path file, JsonNode value) throws IOException {
        Files.writeString(file, value.toPrettyString() + "\n");
    }

    /** Each value of {@code released} that {@code today} lacks or has changed. Fields may have been added. */
    static List<String> losses(String path, JsonNode released, JsonNode today) {
        List<String> losses = new ArrayList<>();
        if (released.isObject() && today.isObject()) {
            released.properties()
                    .forEach(field -> losses.addAll(
                            losses(path + "." + field.getKey(), field.getValue(), today.path(field.getKey()))));
        } else if (released.isArray() && today.isArray() && released.size() == today.size()) {
            IntStream.range(0, released.size())
                    .forEach(i -> losses.addAll(losses(path + "[" + i + "]", released.get(i), today.get(i))));
        } else if (!released.toString().equals(today.toString())) {
            losses.add("%s was %s and is %s".formatted(path, released, today.isMissingNode() ? "gone" : today));
        }
        return losses;
    }
}
