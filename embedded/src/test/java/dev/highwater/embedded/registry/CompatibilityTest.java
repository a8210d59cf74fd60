package dev.highwater.embedded.registry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.junit.jupiter.api.Test;

class CompatibilityTest {
    private static final Schema BARE = SchemaBuilder.record("R").fields().endRecord();
    private static final Schema REQUIRED =
            SchemaBuilder.record("R").fields().requiredInt("a").endRecord();
    private static final Schema DEFAULTED = SchemaBuilder.record("R")
            .fields()
            .name("a")
            .type()
            .intType()
            .intDefault(0)
            .endRecord();

    @Test
    void shouldObjectToANewRequiredFieldOnlyBackward() {
        assertThat(Compatibility.BACKWARD.objections(REQUIRED, List.of(BARE)))
                .singleElement()
                .asString()
                .contains("cannot read old records", "(a)");
        assertThat(Compatibility.FORWARD.objections(REQUIRED, List.of(BARE))).isEmpty();
    }

    @Test
    void shouldObjectToADroppedRequiredFieldOnlyForward() {
        assertThat(Compatibility.FORWARD.objections(BARE, List.of(REQUIRED))).hasSize(1);
        assertThat(Compatibility.BACKWARD.objections(BARE, List.of(REQUIRED))).isEmpty();
    }

    @Test
    void shouldLookPastTheLastVersionOnlyWhenTransitive() {
        assertThat(Compatibility.FULL.objections(REQUIRED, List.of(BARE, DEFAULTED)))
                .isEmpty();
        assertThat(Compatibility.FULL_TRANSITIVE.objections(REQUIRED, List.of(BARE, DEFAULTED)))
                .hasSize(1);
    }
}
