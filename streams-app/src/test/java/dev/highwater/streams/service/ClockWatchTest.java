package dev.highwater.streams.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClockWatchTest {
    @ParameterizedTest(name = "the wall clock moves {0} s in {1} s")
    @CsvSource({"1, 1, false", "7200, 1, false", "600, 600, false", "-5, 1, false", "-7200, 1, true", "0, 60, true"})
    void shouldNoticeOnlyAClockThatWasSetBack(long wallSeconds, long steadySeconds, boolean setBack) {
        AtomicLong wallMillis = new AtomicLong(1_750_000_000_000L);
        AtomicLong steadyNanos = new AtomicLong(-5);
        ClockWatch watch = new ClockWatch(wallMillis::get, steadyNanos::get);

        wallMillis.addAndGet(1000 * wallSeconds);
        steadyNanos.addAndGet(1_000_000_000 * steadySeconds);

        assertThat(watch.wasSetBack()).isEqualTo(setBack);
        assertThat(watch.wasSetBack()).isFalse();
    }
}
