package dev.highwater.optimizer.published;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.highwater.optimizer.event.DriverRequest;
import dev.highwater.optimizer.event.History;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.Proposal;
import dev.highwater.optimizer.site.Algorithm;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.site.MpcSettings;
import dev.highwater.optimizer.site.MpcSettings.Weights;
import dev.highwater.optimizer.tariff.DemandRates;
import dev.highwater.optimizer.tariff.EnergyRates;
import dev.highwater.optimizer.tariff.Tariff;
import dev.highwater.optimizer.tariff.Tiers;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioMpcPlannerTest {
    private static final Weights UTILITY = new Weights(2, 0, 1, 0, 0, 0, 0);

    private static Lot lot(double limitKw, double price, Weights weights) {
        return new Lot(limitKw, Lot.flat(price), new MpcSettings(weights, 10, 0, 0));
    }

    /** Ten cars on the last Friday, which came at midnight and stayed from 1 to 10 hours. */
    private static History tenStays() {
        return new History(
                IntStream.rangeClosed(1, 10)
                        .mapToObj(hours -> new History.Stay(Lot.at(-72), Lot.at(hours - 72), 0, null, null, null))
                        .toList(),
                List.of());
    }

    private static DriverRequest wants(String id, double kwh) {
        return new DriverRequest(new ConnectorId(id, 1), id, null, 0.8 * kwh, false, null, null, null);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.03, 0.05, 0.1, 0.17, 0.3, 0.5})
    void shouldComeWithinHalfAPercentOfTheExactUtility(double price) {
        double kwh = Lot.kwh(lot(100, price, UTILITY).car("a", 10, 90).plan(Algorithm.SCENARIO_MPC), 10);

        // The slope 2 / (1 + E) meets the price at E = 2 / price - 1.
        DoubleUnaryOperator utility = energy -> 2 * Math.log1p(energy) - price * energy;
        assertThat(utility.applyAsDouble(kwh)).isCloseTo(utility.applyAsDouble(2 / price - 1), withinPercentage(0.5));
    }

    @Test
    void shouldComeWithinHalfAPercentOverTenScenarios() {
        Proposal plan = lot(100, 0.05, UTILITY)
                .told(tenStays())
                .car("a")
                .told(wants("a", 90))
                .plan(Algorithm.SCENARIO_MPC);

        DoubleUnaryOperator utility = energy -> 2 * Math.log1p(energy) - 0.05 * energy;
        double planned = IntStream.rangeClosed(1, 10)
                .mapToDouble(hours -> utility.applyAsDouble(Lot.kwh(plan, hours)))
                .sum();
        double exact = IntStream.rangeClosed(1, 10)
                .mapToDouble(hours -> utility.applyAsDouble(Math.min(39, 10 * hours)))
                .sum();
        assertThat(Lot.kw(plan, "a")).isCloseTo(10, within(1e-6));
        assertThat(planned).isCloseTo(exact, withinPercentage(0.5));
    }

    @Test
    void shouldDropScenariosAsTheyPass() {
        Lot lot = lot(100, 0.1, UTILITY).told(tenStays()).car("a");
        Function<Problem, double[]> left =
                problem -> new Departures(problem).hoursLeft(problem.cars().get(0));

        assertThat(left.apply(lot.problemAt(0))).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9, 10);
        lot.stillThere("a", 7.5);
        assertThat(left.apply(lot.problemAt(7.5))).containsExactly(0.5, 1.5, 2.5);
    }

    @Test
    void shouldMakeRoomForTheCarsThatThisWeekdayBrings() {
        Weights quick = new Weights(0, 0, 0, 0, 0, 0, 1);
        History monday =
                new History(List.of(new History.Stay(Lot.at(-165), Lot.at(-163), 20, null, null, null)), List.of());

        Proposal plan = lot(10, 0.1, quick).told(monday).car("a", 5, 30).plan(Algorithm.SCENARIO_MPC);

        assertThat(Lot.kw(plan, "a")).isCloseTo(10, within(1e-6));
        assertThat(Lot.kwh(plan, 5)).isCloseTo(50, within(1e-6));
    }

    @Test
    void shouldChargeAtOnceForQuickCharge() {
        Proposal plan =
                lot(100, 0.1, new Weights(0, 1, 0, 0, 0, 0, 0)).car("a", 8, 10).plan(Algorithm.SCENARIO_MPC);

        assertThat(Lot.kwh(plan, 1)).isCloseTo(10, within(1e-6));
    }

    @Test
    void shouldFlattenWithinHalfAPercentOfTheExactSquares() {
        Proposal plan = lot(100, 0.1, new Weights(0, 0, 0, 0, 1, 0, 100))
                .building(8, 2, 4, 20)
                .car("a", 4, 13)
                .plan(Algorithm.SCENARIO_MPC);

        assertThat(Lot.squares(plan)).isCloseTo(3 * 9 * 9 + 20 * 20, withinPercentage(0.5));
    }

    @Test
    void shouldShareScarcePowerEqually() {
        Proposal plan = lot(10, 0.1, new Weights(0, 0, 0, 0, 0, 1, 100))
                .car("a", 2, 20)
                .car("b", 2, 20)
                .plan(Algorithm.SCENARIO_MPC);

        assertThat(plan.orders()).allSatisfy(order -> assertThat(order.kw()).isCloseTo(5, within(1e-6)));
    }

    @Test
    void shouldStayUnderTheEstimatedPeakWhenMoreWouldNotPay() {
        Tariff tariff = Tariff.of(EnergyRates.flat(0.1), DemandRates.flat(Tiers.flat(20)));
        List<History.Stay> pastDays = IntStream.rangeClosed(1, 3)
                .mapToObj(
                        back -> new History.Stay(Lot.at(12 - 24 * back), Lot.at(16 - 24 * back), 12, null, null, null))
                .toList();

        Proposal plan = new Lot(100, tariff, new MpcSettings(new Weights(15, 0, 1, 1, 0, 0, 0), 10, 0, 0))
                .told(new History(pastDays, List.of()))
                .car("a", 2, 20)
                .plan(Algorithm.SCENARIO_MPC);

        assertThat(plan.markKw()).isCloseTo(3, within(1e-6));
        assertThat(Lot.kwh(plan, 2)).isCloseTo(6, within(1e-6));
    }

    @Test
    void shouldGiveTheMinimumEvenAtALoss() {
        Proposal plan = new Lot(100, Lot.flat(5), new MpcSettings(UTILITY, 10, 4, 0))
                .car("a", 3, 20)
                .plan(Algorithm.SCENARIO_MPC);

        assertThat(Lot.kwh(plan, 3)).isCloseTo(4, within(1e-6));
        assertThat(plan.notes()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"100, 10, 0", "7, 7, 1"})
    void shouldForceTheFirstHourAndSayWhenItDoesNotFit(double limitKw, double kwh, int notes) {
        Proposal plan = new Lot(limitKw, Lot.flat(5), new MpcSettings(UTILITY, 10, 0, 0.5))
                .car("a", 3, 20)
                .car("b", 3, 20)
                .plan(Algorithm.SCENARIO_MPC);

        assertThat(Lot.kwh(plan, 1)).isCloseTo(kwh, within(1e-6));
        assertThat(Lot.kwh(plan, 3)).isCloseTo(kwh, within(1e-6));
        assertThat(plan.notes()).hasSize(notes).allMatch(note -> note.contains("first hour"));
    }
}
