package dev.highwater.schemas.serde;

import static org.assertj.core.api.Assertions.assertThatCode;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;

class WireFormatTest {
    @Property(seed = "1", tries = 2_000)
    void shouldDecodeOrRefuseAnyBytes(@ForAll @Size(max = 80) byte[] bytes) {
        assertThatCode(() -> WireFormatFuzzer.fuzzerTestOneInput(bytes)).doesNotThrowAnyException();
    }
}
