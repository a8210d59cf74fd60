package dev.highwater.optimizer.published;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.output.LoadStep;
import dev.highwater.optimizer.plan.Proposal;
import dev.highwater.optimizer.published.OfflineWaterFilling.Stay;
import dev.highwater.optimizer.site.Algorithm;
import dev.highwater.optimizer.tariff.DemandRates;
import dev.highwater.optimizer.tariff.EnergyRates;
import dev.highwater.optimizer.tariff.Schedule;
import dev.highwater.optimizer.tariff.Tariff;
import dev.highwater.optimizer.tariff.Tiers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FillingTest {
    private static final Tariff SLOPED = Tariff.of(
            new EnergyRates(List.of(Tiers.flat(0.0023)), Schedule.ONE_PERIOD, List.of(), 0.00276, false),
            DemandRates.NONE);

    @Test
    void shouldPourCarsIntoTheValleyOffline() {
        double[] siteKw = OfflineWaterFilling.siteKw(
                new double[] {10, 2, 4, 10}, 1, List.of(new Stay(0, 4, 6, 10), new Stay(2.5, 4, 3, 2)));

        // The second car has no choice: 1 kWh in slot 2 and 2 kWh in slot 3. The first levels 2 and 5 at 6.5.
        assertThat(siteKw).containsExactly(new double[] {10, 6.5, 6.5, 12}, within(1e-3));
    }

    @Test
    void shouldMeasureFlexibility() {
        Flexibility flexibility =
                Flexibility.of(List.of(new Stay(0, 4, 5, 5), new Stay(0, 3, 10, 5), new Stay(1, 2, 4.5, 5)));

        assertThat(flexibility.flexibleShare()).isCloseTo(2.0 / 3, within(1e-9));
        assertThat(flexibility.spareHours()).isCloseTo((3 + 1) / 2.0, within(1e-9));
        assertThat(flexibility.deferrableKwh()).isCloseTo(5, within(1e-9));
        assertThat(flexibility.meanKw()).isCloseTo((1.25 + 10.0 / 3 + 4.5) / 3, within(1e-9));
    }

    @Test
    void shouldFillTheValleyAndCoverTheChargersLosses() {
        Proposal plan =
                Lot.of(100, SLOPED).building(30, 10, 14, 30).car("a", 4, 12).plan(Algorithm.VALLEY_FILLING);

        assertThat(Lot.kw(plan, "a")).isCloseTo(0, within(1e-6));
        assertThat(Lot.kwh(plan, 2)).isCloseTo(8, within(0.2));
        assertThat(Lot.kwh(plan, 3)).isCloseTo(12, within(1e-6));
        assertThat(plan.notes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void shouldComeWithinHalfAPercentOfTheExactCostOfCharging(long seed) {
        Random random = new Random(seed);
        double[] buildingKw = random.doubles(8, 5, 80).toArray();
        Lot lot = Lot.of(400, SLOPED).building(buildingKw);
        List<Stay> stays = new ArrayList<>();
        for (int car = 0; car < 12; car++) {
            int hours = car == 0 ? 8 : 1 + random.nextInt(8);
            stays.add(new Stay(0, hours, random.nextDouble(1, 6) * hours, 10));
            lot.car("car" + car, hours, stays.get(car).kwh());
        }

        Proposal plan = lot.plan(Algorithm.VALLEY_FILLING);

        double exact = squares(OfflineWaterFilling.siteKw(buildingKw, 1, stays)) - squares(buildingKw);
        assertThat(Lot.kwh(plan, 8))
                .isCloseTo(stays.stream().mapToDouble(Stay::kwh).sum(), within(1e-4));
        assertThat(Lot.squares(plan) - squares(buildingKw)).isCloseTo(exact, withinPercentage(0.5));
    }

    @Test
    void shouldSayWhenTheLimitLeavesACarShort() {
        Proposal plan = Lot.of(5, SLOPED).car("a", 2, 18).plan(Algorithm.VALLEY_FILLING);

        assertThat(Lot.kw(plan, "a")).isCloseTo(5, within(1e-6));
        assertThat(plan.notes()).singleElement().asString().contains("relaxed");
    }

    @Test
    void shouldPlanOnlyToTheFirstDepartureAndHoldOthersAtTheirFloor() {
        Proposal plan =
                Lot.of(100, Lot.flat(0.1)).car("soon", 1, 6).car("late", 8, 20).plan(Algorithm.WATER_FILLING);

        assertThat(plan.steps()).last().extracting(LoadStep::end).isEqualTo(Lot.at(1));
        // Theta is 20 / 80 and the even rate 2.5 kW.
        assertThat(Lot.kw(plan, "late")).isCloseTo(0.625, within(1e-6));
        assertThat(Lot.kwh(plan, 1)).isCloseTo(6.625, within(1e-6));
        assertThat(Lot.squares(plan)).isCloseTo(6.625 * 6.625, withinPercentage(0.5));
    }

    @Test
    void shouldGiveAStayingCarWhatItCouldNotMakeUpLater() {
        Proposal plan = Lot.of(100, Lot.flat(0.1))
                .car("soon", 1, 6)
                .car("tight", 2, 19.5)
                .plan(Algorithm.WATER_FILLING);

        // Its floor of 0.975 x 9.75 kW is just above the 9.5 kWh that equation 16 asks for.
        assertThat(Lot.kwh(plan, 1)).isCloseTo(6 + 0.975 * 9.75, within(1e-6));
    }

    @Test
    void shouldServeTheLeavingCarFirstUnderADrLimit() {
        DrSignal cap = new DrSignal("dr", DrSignal.Kind.CHARGING_CAP, 8, Lot.NOW, Lot.at(3), Lot.NOW, false, null);

        Proposal plan = Lot.of(100, Lot.flat(0.1))
                .told(cap)
                .car("soon", 1, 8)
                .car("tight", 2, 15)
                .plan(Algorithm.WATER_FILLING);

        assertThat(Lot.kw(plan, "soon")).isCloseTo(8, within(1e-6));
        assertThat(Lot.kw(plan, "tight")).isCloseTo(0, within(1e-6));
        assertThat(plan.notes()).hasSize(2);
    }

    @Test
    void shouldLetCarsRunAheadBelowTheEstimatedPeak() {
        Tariff tariff = Tariff.of(EnergyRates.flat(0.1), DemandRates.flat(Tiers.flat(10)));

        Proposal plan = Lot.of(100, tariff).car("soon", 1, 6).car("late", 8, 20).plan(Algorithm.WATER_FILLING);

        // With no history, the estimate is these two cars at their even rates.
        assertThat(plan.markKw()).isCloseTo(6 + 2.5, within(1e-6));
        assertThat(plan.orders()).allMatch(order -> order.takesSpare() && order.owedKw() == order.kw());
    }

    private static double squares(double[] kw) {
        return Arrays.stream(kw).map(each -> each * each).sum();
    }
}
