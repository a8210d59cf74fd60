package dev.highwater.connectors.meter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.highwater.avro.MeterReading;
import dev.highwater.connectors.bridge.LoggedLines;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReadingsTest {
    private static final MeteredSite SITE = new MeteredSite("shop", Duration.ofMinutes(20), 100, 230, 3);
    private static final List<Double> NONE = List.of();

    private final Readings registers = new Readings(SITE, "kWh");

    @Test
    void shouldFollowTheLoadFromOneTariffToTheOtherAndIntoExport() {
        try (LoggedLines log = new LoggedLines(Readings.class.getPackage())) {
            count(0, 100, 200, 50);
            assertThat(count(6, 101, 200, 50)).contains(10.0);
            assertThat(count(12, 101, 202, 50)).contains(20.0);
            assertThat(count(18, 101, 202, 53)).contains(-30.0);
            assertThat(log.text()).isEmpty();
        }
    }

    @Test
    void shouldWarnOnceInAWhileWhenTheListedRegistersRest() {
        try (LoggedLines log = new LoggedLines(Readings.class.getPackage())) {
            IntStream.rangeClosed(0, 4).forEach(minute -> count(minute, 100, 200, 50));
            assertThat(log.text()).isEmpty();
            IntStream.rangeClosed(5, 12).forEach(minute -> count(minute, 100, 200, 50));
            assertThat(log.text()).containsOnlyOnce("site shop stands still").contains("each tariff");
        }
    }

    @Test
    void shouldSeeOneRegisterBlipEvenWhenTheSumLooksRight() {
        count(0, 100, 200, 1);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> count(6, 101, 200, 0))
                .withMessageContaining("reset");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> count(12, 102, 200, 1))
                .withMessageContaining("glitch");
        assertThat(count(18, 103, 200, 1)).contains(10.0);
    }

    @Test
    void shouldRefuseCurrentsThatCannotBe() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> lineAmps(13.8, List.of(55_000.0, 2000.0, 3000.0), NONE))
                .withMessageContaining("give it a scale");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> lineAmps(13.8, List.of(0.0, 0.0, 0.0), NONE))
                .withMessageContaining("no current");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> lineAmps(13.8, List.of(55.0, 2.0, 3.0, 1.0), NONE))
                .withMessageContaining("4 values");
    }

    @Test
    void shouldKeepSolarWithinWhatTheControllerTakes() {
        assertThat(solar(-1.5)).isZero();
        assertThat(solar(5000)).isNull();
        assertThat(solar(12)).isEqualTo(12);
    }

    @Test
    void shouldNotTakeAnExportForLoad() {
        assertThat(lineAmps(-34.5, List.of(50.0, 50.0, 50.0), NONE)).allMatch(amps -> amps < 0);

        List<Double> mixed = lineAmps(1.15, List.of(50.0, 52.0, 3.0), List.of(-11.5, 11.96, 0.69));
        assertThat(mixed.get(0)).isNegative();
        assertThat(mixed.subList(1, 3)).containsExactly(52.0, 3.0);
    }

    @Test
    void shouldTakeACurrentAsLoadUnlessThePowerProvesOtherwise() {
        assertThat(lineAmps(13.8, List.of(-55.0, -2.0, -3.0), NONE)).containsExactly(55.0, 2.0, 3.0);
        assertThat(lineAmps(-9.2, List.of(40.0, 40.0, 40.0), NONE)).containsExactly(40.0, 40.0, 40.0);
        assertThat(lineAmps(-20, List.of(40.0), NONE)).containsExactly(40.0);
    }

    @Test
    void shouldNeverOfferACarMoreThanItsLineCanCarry() {
        Random chance = new Random(1);
        double breakerAmps = 100;
        for (int round = 0; round < 5000; round++) {
            double volts = 230 * chance.nextDouble(0.9, 1.1);
            double[] active = chance.doubles(3, -70, 70).toArray();
            double[] reactive = chance.doubles(3, 0, round % 3 == 0 ? 1 : 70).toArray();
            List<Double> sizes = IntStream.range(0, 3)
                    .mapToObj(line -> Math.hypot(active[line], reactive[line]))
                    .toList();
            List<Double> lineKw = IntStream.range(0, 3)
                    .mapToObj(line -> active[line] * volts / 1000)
                    .toList();

            List<Double> loads = lineAmps(Sample.sum(lineKw), sizes, round % 2 == 0 ? lineKw : NONE);

            for (int line = 0; line < 3; line++) {
                double carAmps = breakerAmps - loads.get(line);
                assertThat(Math.hypot(active[line] + carAmps, reactive[line])).isLessThanOrEqualTo(breakerAmps + 1e-6);
            }
        }
    }

    private Optional<Double> count(int minute, double dayKwh, double nightKwh, double exportKwh) {
        Sample sample = new Sample(List.of(dayKwh, nightKwh), List.of(exportKwh), NONE, NONE, NONE);
        return registers.of(sample, Instant.ofEpochSecond(60L * minute)).map(MeterReading::getPowerKw);
    }

    private static List<Double> lineAmps(double kw, List<Double> amps, List<Double> lineKw) {
        return read(new Sample(List.of(kw), NONE, amps, lineKw, NONE)).getLineAmps();
    }

    private static Double solar(double kw) {
        return read(new Sample(List.of(1.0), NONE, NONE, NONE, List.of(kw))).getSolarKw();
    }

    private static MeterReading read(Sample sample) {
        return new Readings(SITE, "kW").of(sample, Instant.EPOCH).orElseThrow();
    }
}
