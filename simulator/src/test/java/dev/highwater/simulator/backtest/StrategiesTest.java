package dev.highwater.simulator.backtest;

import static dev.highwater.simulator.backtest.Cases.at;
import static dev.highwater.simulator.backtest.Cases.kwAt;
import static dev.highwater.simulator.backtest.Cases.run;
import static dev.highwater.simulator.backtest.Cases.session;
import static dev.highwater.simulator.backtest.Cases.site;
import static dev.highwater.simulator.backtest.Cases.span;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.highwater.inputs.site.SiteFile;
import dev.highwater.optimizer.event.DrSignal;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StrategiesTest {
    private static final String CIRCUIT =
            "circuits: [{id: c, amps: 40}]\nchargers: [{id: a, circuit: c}, {id: b, circuit: c}]\n";

    @ParameterizedTest
    @CsvSource({
        "fcfs, 10, 0, 0",
        "edf, 0, 10, 0",
        "llf, 0, 0, 10",
        "equal-share, 3.33, 3.33, 3.33",
        "uncontrolled, 10, 10, 10"
    })
    void shouldServeTheCarThatTheRuleNames(String label, double firstKw, double soonestKw, double tightestKw) {
        Recording recording = Recording.of(
                List.of(session("first", 0, 20, 30), session("soonest", 0.5, 6, 20), session("tightest", 1, 8, 69)),
                List.of());

        Outcome outcome = run(label, site(10, ""), recording);

        assertThat(Stream.of("first", "soonest", "tightest")
                        .mapToDouble(id -> kwAt(outcome, id, at(1.1)))
                        .toArray())
                .containsExactly(new double[] {firstKw, soonestKw, tightestKw}, within(0.2));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "scenario-mpc",
                "water-filling",
                "valley-filling",
                "fcfs",
                "edf",
                "llf",
                "equal-share",
                "offline-optimum"
            })
    void shouldKeepToTheLimitTheCircuitAndADrSignalAtEveryMoment(String label) {
        DrSignal cap = new DrSignal("dr", DrSignal.Kind.SITE_CAP, 9, at(2.1), at(3.2), at(1), false, null);
        Recording recording = new Recording(
                List.of(session("a", 0.1, 5.05, 30), session("b", 0.4, 4.9, 30), session("c", 1.15, 4.6, 25)),
                List.of(span(0, 24, 4)),
                List.of(),
                List.of(),
                List.of(cap));

        Outcome outcome = run(label, site(19, CIRCUIT + "tariff: {energy: 0.1}"), recording);

        for (double hour = 0; hour < 6; hour += 0.05) {
            Instant time = at(hour);
            boolean capped = !time.isBefore(cap.start()) && time.isBefore(cap.end());
            assertThat(kwAt(outcome, "", time)).isLessThan(capped ? 5.001 : 15.001);
            assertThat(kwAt(outcome, "a", time) + kwAt(outcome, "b", time)).isLessThan(10.001);
        }
        // 10 kW for 1.05 h, 15 kW for 0.95 h, 5 kW for 1.1 h, 15 kW for 1.4 h and 10 kW for 0.45 h.
        double mostKwh = 55.75;
        assertThat(outcome.service().deliveredKwh())
                .isBetween(label.equals("offline-optimum") ? mostKwh - 1e-6 : 40, mostKwh + 1e-6);
        assertThat(outcome.remarks()).noneMatch(remark -> remark.contains("planner-failed"));
    }

    @Test
    void shouldFindTheOptimumOfEnergyAndDemandCharges() {
        SiteFile site = site(100, "tariff: {energy: [{rate: 0.5, hours: 00:00-02:00}, {rate: 0.1}], demand: 1}");

        Outcome outcome = run("offline-optimum", site, Recording.of(List.of(session("a", 0, 4, 12)), List.of()));

        // Two kW less in the dear hours save 0.8, and add 1 to the demand charge: flat is best.
        assertThat(outcome.peakKw()).isCloseTo(3, within(1e-6));
        assertThat(outcome.evBill()).isCloseTo(3 + 0.6 + 3, within(1e-6));
    }

    @Test
    void shouldUseSolarBeforeCheapImports() {
        Recording recording = Recording.of(List.of(session("a", 0, 4, 12)), List.of(span(0, 2, -5), span(2, 24, 1)));
        SiteFile site = site(100, "tariff: {energy: [{rate: 0.5, hours: 00:00-02:00}, {rate: 0.1}]}");

        assertThat(run("offline-optimum", site, recording).evBill()).isCloseTo(0.2, within(1e-6));
    }

    @Test
    void shouldComeWithinHalfAPercentOfTheExactOptimumOfASlopedPrice() {
        Recording recording = Recording.of(List.of(session("a", 0, 4, 12)), List.of(span(0, 2, 5), span(2, 24, 2)));

        Outcome outcome = run("offline-optimum", site(100, "tariff: {energy: 0, slopePerKw: 0.02}"), recording);

        assertThat(outcome.evBill()).isCloseTo(0.01 * (4 * 6.5 * 6.5 - 2 * 25 - 2 * 4), withinPercentage(0.5));
    }

    @Test
    void shouldAgeATransformerAtTheNormalRateAtRatedLoadInAirOfThirtyDegrees() {
        Recording recording = new Recording(
                List.of(session("a", 0, 1, 0)),
                List.of(span(0, 24, 90)),
                List.of(),
                List.of(span(0, 24, 30)),
                List.of());

        Wear wear = Objects.requireNonNull(
                run("uncontrolled", site(200, "transformer: {ratingKva: 100, ambientCelsius: 0}"), recording)
                        .wear());

        assertThat(wear.hottestCelsius()).isCloseTo(110, within(1e-6));
        assertThat(wear.equivalentAging()).isCloseTo(1, within(1e-6));
    }
}
