package dev.highwater.cli.release;

import com.tngtech.archunit.core.domain.JavaModifier;
import dev.highwater.cli.Product;
import dev.highwater.embedded.Directories;
import dev.highwater.schemas.client.TopicSetup;
import dev.highwater.schemas.serde.AvroCodec;
import dev.highwater.schemas.topic.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaFormatter;
import org.apache.avro.specific.SpecificRecord;

/** Every Avro record and topic of the product. */
final class Schemas {
    static final Map<String, Schema> CURRENT = Product.CLASSES.stream()
            .filter(type -> type.isAssignableTo(SpecificRecord.class))
            .filter(type -> !type.getModifiers().contains(JavaModifier.ABSTRACT))
            .map(type -> AvroCodec.of(type.reflect().asSubclass(SpecificRecord.class))
                    .schema())
            .collect(Collectors.toMap(Schema::getFullName, schema -> schema));

    private Schemas() {}

    static List<String> topicLines() {
        return Topics.ALL.stream()
                .map(topic -> String.join(
                        " ",
                        topic.name(),
                        topic.schema().getFullName(),
                        TopicSetup.configOf(topic).get("cleanup.policy")))
                .toList();
    }

    /** A record that lies within another is held by the outer one's file. */
    static void record(Path directory) throws IOException {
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
    static Stream<Schema> recordsIn(Schema schema) {
        return switch (schema.getType()) {
            case RECORD ->
                Stream.concat(
                        Stream.of(schema), schema.getFields().stream().flatMap(field -> recordsIn(field.schema())));
            case UNION -> schema.getTypes().stream().flatMap(Schemas::recordsIn);
            case ARRAY -> recordsIn(schema.getElementType());
            case MAP -> recordsIn(schema.getValueType());
            default -> Stream.empty();
        };
    }
}
