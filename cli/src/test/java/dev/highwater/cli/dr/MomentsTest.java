package dev.highwater.cli.dr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.ZoneId;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MomentsTest {
    private static final ZoneId PACIFIC = ZoneId.of("America/Los_Angeles");
    private static final Instant NOON_PACIFIC = Instant.parse("2019-07-01T19:00:20Z");

    @ParameterizedTest
    @CsvSource({
        "17:00, 2019-07-02T00:00:00Z",
        "12:00, 2019-07-01T19:00:00Z",
        "6:30, 2019-07-02T13:30:00Z",
        "2019-12-01 17:00, 2019-12-02T01:00:00Z",
        "2019-12-01T17:00+01:00, 2019-12-01T16:00:00Z",
        "2019-12-01t17:00:00z, 2019-12-01T17:00:00Z"
    })
    void shouldReadTimesOnTheSitesClock(String typed, Instant meant) {
        assertThat(new Moments(Set.of(PACIFIC)).parse("--start", typed, NOON_PACIFIC))
                .isEqualTo(meant);
    }

    @ParameterizedTest
    @CsvSource({"2019-03-10T02:30, never comes", "2019-11-03T01:30, comes twice", "25:00, like 17:00", "5pm, like 17:00"
    })
    void shouldRefuseTimesThatNameNoOneMoment(String typed, String reason) {
        assertThatThrownBy(() -> new Moments(Set.of(PACIFIC)).parse("--start", typed, NOON_PACIFIC))
                .hasMessageContaining(reason);
    }

    @Test
    void shouldWantAnOffsetWhenTheSitesZonesDiffer() {
        Moments moments = new Moments(Set.of(PACIFIC, ZoneId.of("America/Denver")));

        assertThatThrownBy(() -> moments.parse("--end", "17:00", NOON_PACIFIC)).hasMessageContaining("zones differ");
        assertThat(moments.parse("--end", "2019-07-01T19:00:20Z", NOON_PACIFIC)).isEqualTo(NOON_PACIFIC);
    }
}
