package dev.highwater.simulator.field;

import static dev.highwater.simulator.backtest.Cases.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Site;
import dev.highwater.simulator.backtest.Cases;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SeededFlawsTest {
    private static final Charger AC = Charger.of("A", 230, 3, 32);

    private final Site site = Cases.site(100, "meter: {includesChargers: true}").site();
    private final Flaws flaws = new SeededFlaws(site, 1);

    private static List<CarFlaws> cars(Flaws flaws, Charger charger, double hours) {
        return IntStream.range(0, 4000)
                .mapToObj(i -> flaws.car("s" + i, charger, at(0), at(hours)))
                .toList();
    }

    private static <T> void assertShare(List<T> all, Predicate<T> which, double share) {
        assertThat((double) all.stream().filter(which).count() / all.size()).isCloseTo(share, within(0.25 * share));
    }

    @Test
    void shouldDealCarsTheirFlawsAtTheDocumentedRates() {
        List<CarFlaws> cars = cars(flaws, AC, 8);

        assertShare(cars, car -> car.startsAt().isAfter(at(0)), 0.10);
        assertShare(cars, car -> car.pauses().nextEdge(at(0)).isBefore(at(2)), 0.10);
        assertShare(cars, car -> car.pilotShare() < 1, 0.15);
        assertShare(cars, car -> car.ampsUnder() > 0, 0.15);
        assertShare(cars, car -> car.maxAmps() < 32, 0.25);
        assertShare(cars, car -> car.phases() == 1, 0.25);
        assertShare(cars, car -> car.phases() == 2, 0.10);
        assertShare(cars, car -> car.pilotShare() < 1 && car.maxAmps() < 32, 0.15 * 0.25);
    }

    @Test
    void shouldFitACarsFlawsToAShortStayAndToDc() {
        assertThat(cars(flaws, Charger.of("DC", 230, 3, 200), 0.1))
                .allMatch(car -> car.phases() == 3 && !car.startsAt().isAfter(at(0.1 / 3)))
                .anyMatch(car -> car.startsAt().isAfter(at(0)))
                .anyMatch(car -> car.pauses().nextEdge(at(0)).isBefore(at(0.1)));
    }

    @Test
    void shouldDealChargersTheirFlawsAtTheDocumentedRates() {
        List<ChargerFlaws> chargers =
                IntStream.range(0, 2000).mapToObj(i -> flaws.charger("c" + i)).toList();

        assertShare(chargers, ChargerFlaws::onlyPower, 0.30);
        assertShare(chargers, charger -> charger.answerDelay().apply(0).toSeconds() > 3, 0.16);
        assertShare(chargers, charger -> charger.linkDrops().nextEdge(at(0)).isBefore(at(12)), 0.25);
        assertShare(
                LongStream.range(0, 20_000).boxed().toList(),
                command -> chargers.get(0).answerDelay().apply(command).toSeconds() > 15,
                0.01);
        assertThat(chargers.stream().map(charger -> charger.sampleInterval().toSeconds()))
                .allMatch(seconds -> seconds >= 30 && seconds <= 60)
                .contains(30L, 60L);
    }

    @Test
    void shouldDependOnTheSeedAndTheIdAlone() {
        List<CarFlaws> all = cars(flaws, AC, 8);

        assertThat(new SeededFlaws(site, 1).car("s77", AC, at(0), at(8))).isEqualTo(all.get(77));
        assertThat(cars(new SeededFlaws(site, 2), AC, 8)).isNotEqualTo(all);
    }

    @Test
    void shouldHaveAMeterThatLagsDiesSpikesAndLosesTheTimeButKeepsItsOrder() {
        SiteMeter meter = new SiteMeter(site, flaws);
        List<Instant> arrivals = new ArrayList<>();
        List<Long> lags = new ArrayList<>();
        List<Long> clockErrors = new ArrayList<>();
        List<Double> spikes = new ArrayList<>();
        int readings = 60 * 8640;
        for (int i = 0; i < readings; i++) {
            Instant now = at(0).plusSeconds(10L * i);
            meter.measure(now, 30, new Load(7, 0, 0, 0), null, null).ifPresent(sent -> {
                MeterReading reading = sent.reading();
                arrivals.add(sent.arrival());
                lags.add(Duration.between(now, sent.arrival()).toSeconds());
                clockErrors.add(Duration.between(now, reading.deviceTime()).toSeconds());
                if (reading.powerKw() != 37) {
                    spikes.add(reading.powerKw());
                }
            });
        }

        assertThat(arrivals).isSorted().hasSizeBetween(readings * 95 / 100, readings - 20 * 12);
        assertThat(lags.stream().distinct())
                .allMatch(lag -> lag >= 1 && lag <= 45)
                .anyMatch(lag -> lag > 20);
        assertThat(clockErrors.stream().distinct())
                .contains(0L)
                .anyMatch(error -> error >= 120)
                .anyMatch(error -> error <= -120);
        assertThat(spikes).hasSizeBetween(55, 61).contains(0.0).allMatch(kw -> kw == 0 || kw >= 120);
    }

    @Test
    void shouldLetTheVoltageDriftBothWaysInSmallSteps() {
        Mains mains = flaws.mains();
        DoubleSummaryStatistics shares = new DoubleSummaryStatistics();
        for (Instant now = at(0); now.isBefore(at(24 * 30)); now = mains.nextChange(now)) {
            shares.accept(mains.shareAt(now));
            assertThat(mains.shareAt(mains.nextChange(now).minusMillis(1))).isEqualTo(mains.shareAt(now));
            assertThat(mains.shareAt(mains.nextChange(now))).isCloseTo(mains.shareAt(now), within(0.002));
        }

        assertThat(shares.getMin()).isBetween(0.94, 0.95);
        assertThat(shares.getMax()).isBetween(1.05, 1.06);
    }
}
