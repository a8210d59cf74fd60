package dev.highwater.connectors.openadr;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.time.Instant;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
    private static final Instant START = Instant.parse("2024-01-31T00:00:00Z");

    @ParameterizedTest
    @CsvSource({
        "2026-07-01T16:00:00.000Z, 2026-07-01T16:00:00Z",
        "2026-07-01t09:00:00-07:00, 2026-07-01T16:00:00Z",
        "2026-07-01 18:00+0200, 2026-07-01T16:00:00Z",
        "2026-07-01T16:00:00.1234567891, 2026-07-01T16:00:00.123Z",
        "0001-01-01, 0001-01-01T00:00:00Z",
        "0001-01-01T00:00:00+01:00, 0001-01-01T00:00:00Z",
        "0000-00-00, 0001-01-01T00:00:00Z",
        "9999-12-31T23:59:59Z, 9999-01-01T00:00:00Z"
    })
    void shouldReadTimesAsServersWriteThem(String text, Instant expected) {
        assertThat(Times.parse(text)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "14:13:26",
                "2026-02-30",
                "2026-07-01T25:00:00Z",
                "2026-07-01T16:00:00+99",
                "2026-07-01T163000Z",
                "2026-07-01T16:3059Z"
            })
    void shouldRefuseWhatIsNoTime(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> Times.parse(text)).withMessageContaining("not a time");
    }

    @ParameterizedTest
    @CsvSource({
        "PT1H30M, 2024-01-31T01:30:00Z",
        "P2W, 2024-02-14T00:00:00Z",
        "P1M, 2024-02-29T00:00:00Z",
        "P1Y0M1DT0H0M0.5S, 2025-02-01T00:00:00.500Z",
        "P0S, 2024-01-31T00:00:00Z",
        "P9999Y, 9999-01-01T00:00:00Z",
        "PT99999999999999999999999H, 9999-01-01T00:00:00Z"
    })
    void shouldReadYearsMonthsWeeksAndTheEndlessDuration(String text, Instant end) {
        assertThat(IsoDuration.parse(text).after(START)).isEqualTo(end);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "P", "PT", "1H", "PT1X", "PT-1H", "P1H"})
    void shouldRefuseWhatIsNoDuration(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> IsoDuration.parse(text))
                .withMessageContaining("not a duration");
    }

    @Property(tries = 200, seed = "1")
    void shouldAgreeWithTheJdkWhereBothCanRead(@ForAll @LongRange(max = 1_000_000_000_000L) long millis) {
        assertThat(IsoDuration.parse(Duration.ofMillis(millis).toString()).after(START))
                .isEqualTo(START.plusMillis(millis));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0001-01-01|P9999Y|P9999Y|P9999Y|9999-12-31",
                "0010-01-01|PT0.001S||P9999Y|",
                "2026-07-01T11:00Z|PT1H|-PT10M|PT61M|2026-07-01T09:00Z"
            })
    void shouldLayOutExtremeTimesSoundly(String input) {
        assertThatCode(() -> TimesFuzzer.fuzzerTestOneInput(input.getBytes(UTF_8)))
                .doesNotThrowAnyException();
    }
}
