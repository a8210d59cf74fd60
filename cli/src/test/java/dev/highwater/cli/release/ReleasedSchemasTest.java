package dev.highwater.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.cli.Checkout;
import dev.highwater.embedded.registry.Compatibility;
import dev.highwater.schemas.topic.Retention;
import dev.highwater.schemas.topic.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

/** Holds every Avro record, on a topic or in a store, to each release under {@code schemas/released}. */
class ReleasedSchemasTest {
    private static final Path RELEASED = Checkout.ROOT.resolve("schemas/released");

    @Test
    void shouldReadAndBeReadByEveryReleasedVersion() throws IOException {
        List<Path> files = released(".avsc");
        List<String> objections = new ArrayList<>();
        for (Path file : files) {
            Schema old = new Schema.Parser().parse(file.toFile());
            Schema current = Schemas.CURRENT.get(old.getFullName());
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
            assertThat(Schemas.topicLines()).containsAll(Files.readAllLines(file));
        }
    }

    @Test
    void shouldDocumentEveryRecordAndFieldOnATopic() {
        List<String> undocumented = new ArrayList<>();
        Topics.ALL.stream()
                .flatMap(topic -> Schemas.recordsIn(topic.schema()))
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
}
