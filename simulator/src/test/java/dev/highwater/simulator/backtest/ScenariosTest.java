package dev.highwater.simulator.backtest;

import static dev.highwater.simulator.backtest.Cases.DAY;
import static dev.highwater.simulator.backtest.Cases.at;
import static dev.highwater.simulator.backtest.Cases.session;
import static dev.highwater.simulator.backtest.Cases.span;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.avro.SiteConfig;
import dev.highwater.optimizer.event.DriverRequest;
import dev.highwater.optimizer.event.History;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.simulator.backtest.Terms.Knowledge;
import dev.highwater.simulator.replay.Scenario;
import dev.highwater.simulator.replay.Visit;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenariosTest {
    private static final SiteConfig SITE =
            Cases.site(100, "chargers: [{id: now, efficiency: 0.9}]").config();

    private static final Recording WEEK = Recording.of(
            List.of(
                    session("ancient", -2000, -1999, 5),
                    session("past", -30, -25, 5),
                    session("astride", -2, 2, 5),
                    session("now", 8, 10, 50),
                    session("later", 24, 30, 5)),
            List.of(span(-1, 0, 7), span(0, 48, 9)));

    private static Scenario stage(Recording recording, Terms terms) {
        return new Backtest(SITE, recording, terms).scenario();
    }

    private static Stream<History> history(Scenario scenario) {
        return scenario.news().stream().map(Scenario.News::event).map(History.class::cast);
    }

    @Test
    void shouldTellOnlyWhatEndedBeforeTheStartAndNoRequests() {
        Scenario scenario = stage(WEEK, Cases.day(Knowledge.NONE));

        assertThat(history(scenario).flatMap(each -> each.stays().stream()))
                .containsExactly(new History.Stay(at(-30), at(-25), 5, "user", null, null));
        assertThat(history(scenario).flatMap(each -> each.loads().stream()))
                .hasSize(4)
                .allMatch(load -> load.buildingKw() == 7);
        assertThat(scenario.visits())
                .containsExactly(new Visit("now", new ConnectorId("now", 1), at(8), at(10), 20, "user", null));
    }

    @ParameterizedTest
    @CsvSource({"STATED, 11, 100, false", "EXACT, 10, 18, true"})
    void shouldTellTheRequestOrTheCappedTruthAtTheBattery(
            Knowledge knowledge, double hour, double kwh, boolean trusted) {
        assertThat(stage(WEEK, Cases.day(knowledge)).visits().get(0).request())
                .isEqualTo(
                        new DriverRequest(new ConnectorId("now", 1), "now", at(hour), kwh, trusted, null, null, null));
    }

    @ParameterizedTest
    @CsvSource({"DAY_AHEAD, -10, 14", "REAL_TIME, 23, 24"})
    void shouldAnnouncePricesNoEarlierThanTheirMarket(Terms.Market market, double first, double second) {
        Recording recording = new Recording(
                List.of(session("now", 8, 10, 5)),
                List.of(),
                List.of(span(23, 24, 0.1), span(24, 25, 0.2)),
                List.of(),
                List.of());
        Terms terms = new Terms(DAY, DAY.plusDays(1), Knowledge.NONE, Terms.Cars.IDEAL, market, Duration.ZERO, 1);

        assertThat(stage(recording, terms).news()).extracting(Scenario.News::at).containsExactly(at(first), at(second));
    }

    @Test
    void shouldSpreadEstimatesAroundTheTrueDepartureBySeed() {
        Recording recording = Recording.of(
                IntStream.range(0, 1000)
                        .mapToObj(i -> session("s" + i, 1, 13, 5))
                        .toList(),
                List.of());
        Function<Long, double[]> errors = seed -> stage(
                        recording,
                        new Terms(
                                DAY,
                                DAY.plusDays(1),
                                Knowledge.EXACT,
                                Terms.Cars.IDEAL,
                                Terms.Market.DAY_AHEAD,
                                Duration.ofHours(2),
                                seed))
                .visits()
                .stream()
                .map(visit -> Objects.requireNonNull(visit.request()))
                .filter(request -> !request.trusted())
                .mapToDouble(request -> Hours.between(at(13), Objects.requireNonNull(request.departure())))
                .toArray();

        double[] hours = errors.apply(1L);

        assertThat(hours).hasSize(1000).isEqualTo(errors.apply(1L)).isNotEqualTo(errors.apply(2L));
        assertThat(Arrays.stream(hours).sum() / 1000).isCloseTo(0, within(0.2));
        assertThat(Math.sqrt(Arrays.stream(hours).map(each -> each * each).sum() / 1000))
                .isCloseTo(2, within(0.15));
    }

    @ParameterizedTest
    @ValueSource(strings = {"expected-value", "scenario-mpc", "water-filling", "valley-filling", "llf"})
    void shouldDecideTheSameWhateverHappensLater(String label) {
        SiteConfig site = Cases.site(12, "tariff: {energy: 0.1, demand: 5}").config();
        Function<Recording, List<Double>> morning =
                recording -> new Backtest(site, recording, Cases.day(Knowledge.NONE))
                        .run(new Strategy(label), Route.IN_PROCESS, done -> {})
                        .siteKw()
                        .subList(0, 8);

        List<Double> one = morning.apply(Recording.of(
                List.of(session("a", 0, 3, 25), session("b", 1, 4, 20)), List.of(span(0, 2, 1), span(2, 24, 1))));
        List<Double> other = morning.apply(Recording.of(
                List.of(session("a", 0, 5, 40), session("b", 1, 3.5, 24), session("c", 2, 3, 9)),
                List.of(span(0, 2, 1), span(2, 24, 8))));

        assertThat(Collections.max(one)).isGreaterThan(1.5);
        assertThat(one).zipSatisfy(other, (kw, same) -> assertThat(kw).isCloseTo(same, within(1e-9)));
    }

    @Test
    void shouldHoldTheLastReadingThroughAGapAndSaySo() {
        Recording gappy = Recording.of(List.of(session("now", 8, 10, 5)), List.of(span(0, 6, 3), span(9, 24, 5)));

        Backtest backtest = new Backtest(SITE, gappy, Cases.day(Knowledge.NONE));

        assertThat(backtest.buildingKw()[7 * 4]).isEqualTo(3);
        assertThat(backtest.caveats()).anyMatch(caveat -> caveat.startsWith("--building lacks 3.0 hours"));
    }
}
