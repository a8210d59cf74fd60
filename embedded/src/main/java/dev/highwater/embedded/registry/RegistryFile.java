package dev.highwater.embedded.registry;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Utils;

/** The registry's contents on disk. A crash leaves either the old contents or the new. */
final class RegistryFile {
    private static final int FORMAT = 1;
    private static final ObjectMapper JSON = new ObjectMapper();

    /**
     * All that the registry knows.
     *
     * @param schemas their text; a schema's id is its place, counted from 1
     * @param subjects the id of each version
     * @param levels by subject; the default is under the empty name
     */
    record Contents(
            int format,
            List<String> schemas,
            SortedMap<String, List<Integer>> subjects,
            SortedMap<String, Compatibility> levels) {

        Contents copy() {
            SortedMap<String, List<Integer>> versions = new TreeMap<>();
            subjects.forEach((subject, ids) -> versions.put(subject, new ArrayList<>(ids)));
            return new Contents(format, new ArrayList<>(schemas), versions, new TreeMap<>(levels));
        }
    }

    private final Path file;

    RegistryFile(Path directory) {
        file = directory.toAbsolutePath().resolve("schemas.json");
    }

    Contents read() {
        if (!Files.exists(file)) {
            return new Contents(FORMAT, List.of(), new TreeMap<>(), new TreeMap<>());
        }
        try {
            if (JSON.readTree(file.toFile()).path("format").asInt() != FORMAT) {
                throw new IOException("it is damaged, or was written by a newer Highwater");
            }
            return JSON.readValue(file.toFile(), Contents.class);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the schemas in " + file + ": " + e.getMessage(), e);
        }
    }

    void write(Contents contents) {
        Path next = file.resolveSibling("schemas.json.next");
        try {
            Files.createDirectories(file.getParent());
            Files.write(
                    next,
                    JSON.writeValueAsBytes(contents),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.TRUNCATE_EXISTING,
                    StandardOpenOption.SYNC);
            Utils.atomicMoveWithFallback(next, file);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + file + ": " + e.getMessage(), e);
        }
    }
}
