package dev.highwater.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaModifier;
import dev.highwater.embedded.Directories;
import dev.highwater.embedded.registry.Compatibility;
import dev.highwater.schemas.client.TopicSetup;
import dev.highwater.schemas.serde.AvroCodec;
import dev.highwater.schemas.topic.Retention;
import dev.highwater.schemas.topic.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaFormatter;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds every Avro record, on a topic or in a store, to each release under {@code schemas/released}. */
class ReleasedSchemasTest {
    private static final Path RELEASED = Checkout.ROOT.resolve("schemas/released");
    private static final Map<String, Schema> CURRENT = new TreeMap<>();

    /** {@code scripts/record-release} sets the property, and so writes down this version's schemas. */
    @BeforeAll
    static void findSchemas() throws IOException {
        Product.CLASSES.stream()
                .filter(type -> type.isAssignableTo(SpecificRecord.class))
                .filter(type -> !type.getModifiers().contains(JavaModifier.ABSTRACT))
                .map(type -> AvroCodec.of(type.reflect().asSubclass(SpecificRecord.class))
                        .schema())
                .forEach(schema -> CURRENT.put(schema.getFullName(), schema));
        if (Boolean.getBoolean("recordRelease")) {
            recordRelease(RELEASED.resolve(Version.number()));
        }
    }

    @Test
    void shouldReadAndBeReadByEveryReleasedVersion() throws IOException {
        List<Path> files = released(".avsc");
        List<String> objections = new ArrayList<>();
        for (Path file : files) {
            Schema old = new Schema.Parser().parse(file.toFile());
            Schema current = CURRENT.get(old.getFullName());
            List<String> found = current == null
                    ? List.of("the record is gone")
                    : Compatibility.FULL_TRANSITIVE.objections(current, List.of(old));
            found.forEach(objection -> objections.add(RELEASED.relativize(file) + ": " + objection));
        }
        assertThat(files).isNotEmpty();
        assertThat(objections).isEmpty();
    }

    @Test
    void shouldKeepEveryReleasedTopic() throws IOException {
        for (Path file : released("topics.txt")) {
            assertThat(topicLines()).containsAll(Files.readAllLines(file));
        }
    }

    @Test
    void shouldDocumentEveryRecordAndFieldOnATopic() {
        List<String> undocumented = new ArrayList<>();
        Topics.ALL.stream()
                .flatMap(topic -> recordsIn(topic.schema()))
                .distinct()
                .forEach(record -> {
                    if (record.getDoc() == null) {
                        undocumented.add(record.getName());
                    }
                    record.getFields().stream()
                            .filter(field -> field.doc() == null || field.doc().isBlank())
                            .forEach(field -> undocumented.add(record.getName() + "." + field.name()));
                });
        assertThat(undocumented).isEmpty();
    }

    @Test
    void shouldTellDataTeamsEachTopicsValueAndRetention() throws IOException {
        String page = Files.readString(Checkout.ROOT.resolve("docs/topics.md"));
        Stream.concat(Topics.INPUTS.stream(), Topics.OUTPUTS.stream()).forEach(topic -> {
            String kept = topic.retention() instanceof Retention.Timed timed
                    ? timed.age().toDays() + " days"
                    : "compacted";
            assertThat(page)
                    .containsPattern("`%s` \\| `%s` \\|.*\\| %s \\|"
                            .formatted(topic.name(), topic.schema().getName(), kept));
        });
    }

    private static List<Path> released(String ending) {
        return Checkout.filesUnder(RELEASED).stream()
                .filter(file -> file.toString().endsWith(ending))
                .toList();
    }

    private static List<String> topicLines() {
        return Topics.ALL.stream()
                .map(topic -> String.join(
                        " ",
                        topic.name(),
                        topic.schema().getFullName(),
                        TopicSetup.configOf(topic).get("cleanup.policy")))
                .toList();
    }

    /** A record that lies within another is held by the outer one's file. */
    private static void recordRelease(Path directory) throws IOException {
        Set<Schema> outermost = new HashSet<>(CURRENT.values());
        CURRENT.values().forEach(schema -> recordsIn(schema).skip(1).forEach(outermost::remove));
        Topics.ALL.forEach(topic -> outermost.add(topic.schema()));
        Directories.delete(directory);
        Files.createDirectories(directory);
        Files.write(directory.resolve("topics.txt"), topicLines());
        for (Schema schema : outermost) {
            Files.writeString(
                    directory.resolve(schema.getFullName() + ".avsc"),
                    SchemaFormatter.format("json/pretty", schema) + "\n");
        }
    }

    /** The schema itself if it is a record, and then all records within it. */
    private static Stream<Schema> recordsIn(Schema schema) {
        return switch (schema.getType()) {
            case RECORD ->
                Stream.concat(
                        Stream.of(schema), schema.getFields().stream().flatMap(field -> recordsIn(field.schema())));
            case UNION -> schema.getTypes().stream().flatMap(ReleasedSchemasTest::recordsIn);
            case ARRAY -> recordsIn(schema.getElementType());
            case MAP -> recordsIn(schema.getValueType());
            default -> Stream.empty();
        };
    }
}
