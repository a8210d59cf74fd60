package dev.highwater.simulator.bill;

import static dev.highwater.simulator.backtest.Cases.at;
import static dev.highwater.simulator.backtest.Cases.span;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.inputs.data.Span;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.EnteredPeak;
import dev.highwater.optimizer.site.Policy;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.tariff.DemandRates;
import dev.highwater.optimizer.tariff.EnergyRates;
import dev.highwater.optimizer.tariff.Schedule;
import dev.highwater.optimizer.tariff.Tariff;
import dev.highwater.optimizer.tariff.Tiers;
import dev.highwater.simulator.backtest.Cases;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BillerTest {
    private static final Charger CHARGER = Charger.of("any", 250, 1, 40);
    private static final EnergyRates FREE = EnergyRates.flat(0);

    private static Site site(EnergyRates energy, DemandRates demand) {
        return Site.of("lot", ZoneOffset.UTC, 1000, Tariff.of(energy, demand), CHARGER);
    }

    private static Bill bill(Site site, int days, List<Span> prices, Span... load) {
        Quarters quarters = Quarters.covering(at(0), at(24 * days), at(24 * days + 6));
        return new Biller(site, quarters, prices).bill(quarters.means(List.of(load)));
    }

    private static Tiers tiers(double edge, double below, double above) {
        return new Tiers(List.of(new Tiers.Tier(edge, below), new Tiers.Tier(Double.POSITIVE_INFINITY, above)));
    }

    @Test
    void shouldBillTimeOfUseEnergyAndDemand() {
        Site site = Cases.site(1000, """
                tariff:
                  energy: [{rate: 0.3, hours: 16:30-21:00}, {rate: 0.1}]
                  demand: [{rate: 8, hours: 16:30-21:00}, {rate: 5}]
                """).site();

        Bill bill = bill(site, 1, List.of(), span(16, 16.5, 40), span(16.5, 17, 10));

        assertThat(bill.energyCost()).isCloseTo(20 * 0.1 + 5 * 0.3, within(1e-9));
        assertThat(bill.demandCost()).isCloseTo(40 * 5 + 10 * 8, within(1e-9));
    }

    @Test
    void shouldCountEnergyTiersAfreshInEachBillingPeriod() {
        EnergyRates energy = new EnergyRates(List.of(tiers(105, 0.1, 0.2)), Schedule.ONE_PERIOD, List.of(), 0, false);

        Bill bill = bill(site(energy, DemandRates.NONE), 32, List.of(), span(0, 3, 50), span(31 * 24, 31 * 24 + 1, 50));

        assertThat(bill.energyCost()).isCloseTo(10.5 + 9 + 5, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"false, 0.5", "true, 2.0"})
    void shouldTakePublishedPricesAndFillTheirGapsFromTheTariff(boolean add, double cost) {
        EnergyRates energy = new EnergyRates(List.of(Tiers.flat(0.1)), Schedule.ONE_PERIOD, List.of(), 0, add);

        Bill bill = bill(site(energy, DemandRates.NONE), 1, List.of(span(0, 1, 0), span(1, 1.5, -0.2)), span(0, 3, 10));

        assertThat(bill.energyCost()).isCloseTo(cost, within(1e-9));
    }

    @Test
    void shouldIntegrateAPriceThatRisesWithLoad() {
        EnergyRates energy = new EnergyRates(List.of(Tiers.flat(0.1)), Schedule.ONE_PERIOD, List.of(), 0.002, false);

        assertThat(bill(site(energy, DemandRates.NONE), 1, List.of(), span(0, 2, 100))
                        .total())
                .isCloseTo(2 * (0.1 * 100 + 0.001 * 100 * 100), within(1e-9));
    }

    @Test
    void shouldPayForExportsOnlyAtASellRate() {
        EnergyRates selling = new EnergyRates(List.of(Tiers.flat(0.1)), Schedule.ONE_PERIOD, List.of(0.04), 0, false);
        DemandRates demand = DemandRates.flat(Tiers.flat(10));

        assertThat(bill(site(EnergyRates.flat(0.1), demand), 1, List.of(), span(0, 24, -5))
                        .total())
                .isZero();
        assertThat(bill(site(selling, demand), 1, List.of(), span(0, 24, -5)).total())
                .isCloseTo(-4.8, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"15, 170", "30, 50", "60, 20"})
    void shouldAverageTieredDemandOverItsWindowAndIgnoreWhatComesAfterTheEnd(int minutes, double cost) {
        DemandRates demand = new DemandRates(
                Collections.nCopies(12, tiers(35, 1, 3)), List.of(), Schedule.ONE_PERIOD, minutes, 0, 0, List.of());

        assertThat(bill(site(FREE, demand), 1, List.of(), span(5.25, 5.5, 80), span(25, 26, 500))
                        .total())
                .isCloseTo(cost, within(1e-9));
    }

    @Test
    void shouldRatchetOnMeasuredAndEnteredPeaks() {
        Site plain = site(
                FREE,
                new DemandRates(
                        Collections.nCopies(12, Tiers.flat(1)), List.of(), Schedule.ONE_PERIOD, 15, 0.5, 1, List.of()));
        List<EnteredPeak> entered =
                List.of(new EnteredPeak("flat", Cases.DAY.minusDays(3), 300), new EnteredPeak("flat", Cases.DAY, 120));
        Site site = new Site(
                "lot",
                ZoneOffset.UTC,
                1000,
                plain.tariff(),
                CHARGER,
                List.of(),
                List.of(),
                null,
                null,
                entered,
                Policy.DEFAULT);

        Bill bill = bill(site, 32, List.of(), span(0, 32 * 24, 10));

        assertThat(bill.demand()).extracting(Bill.DemandLine::peakKw).containsExactly(120.0, 10.0);
        assertThat(bill.demand()).extracting(Bill.DemandLine::billedKw).containsExactly(150.0, 60.0);
    }

    @Test
    void shouldBillBothOfTheHoursThatADayOfTwentyFiveRepeats() {
        Site site = Site.of(
                "lot",
                ZoneId.of("America/Los_Angeles"),
                1000,
                Cases.site(1, "tariff: {energy: [{rate: 1, hours: 01:00-02:00}, {rate: 0}]}")
                        .site()
                        .tariff(),
                CHARGER);
        Instant end = site.calendar().startOf(LocalDate.of(2019, 11, 4));
        Quarters quarters = Quarters.covering(site.calendar().startOf(LocalDate.of(2019, 11, 3)), end, end);

        Bill bill = new Biller(site, quarters, List.of())
                .bill(quarters.means(List.of(new Span(quarters.start(), end, 10))));

        assertThat(quarters.count()).isEqualTo(100);
        assertThat(bill.total()).isCloseTo(20, within(1e-9));
    }
}
