package dev.highwater.schemas.pseudonym;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DriverPseudonymsTest {
    @Test
    void shouldBeTheTruncatedHmacOfTheUpperCaseTag() {
        // printf 04A1B2C3 | openssl dgst -sha256 -hmac 0123456789abcdef
        assertThat(DriverPseudonyms.keyedBy("0123456789abcdef").of(" 04a1b2c3"))
                .isEqualTo("b35d96ac04c9456d5c4137172b46e85c");
    }

    @Test
    void shouldKeepOneKeyPerDataDirectory(@TempDir Path temp) throws IOException {
        String first = DriverPseudonyms.keptIn(temp.resolve("a")).of("tag");

        assertThat(DriverPseudonyms.keptIn(temp.resolve("a")).of("tag")).isEqualTo(first);
        assertThat(DriverPseudonyms.keyedBy(Files.readString(temp.resolve("a/driver-key")))
                        .of("tag"))
                .isEqualTo(first);
        assertThat(DriverPseudonyms.keptIn(temp.resolve("b")).of("tag")).isNotEqualTo(first);
    }

    @Test
    void shouldRefuseAShortKey() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> DriverPseudonyms.keyedBy("short"))
                .withMessageContaining("16 characters");
    }
}
