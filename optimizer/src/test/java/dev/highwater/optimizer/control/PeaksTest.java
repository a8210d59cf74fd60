package dev.highwater.optimizer.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.optimizer.output.DemandPeak;
import dev.highwater.optimizer.site.EnteredPeak;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.tariff.DemandRates;
import dev.highwater.optimizer.tariff.EnergyRates;
import dev.highwater.optimizer.tariff.Tariff;
import dev.highwater.optimizer.tariff.Tiers;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Only a peak that was measured is room that has been paid for. */
class PeaksTest {
    private static final Tariff DEMAND = Tariff.of(EnergyRates.flat(0.1), DemandRates.flat(Tiers.flat(20)));
    private static final LocalDate JUNE = LocalDate.of(2025, 6, 1);

    private final Site site = FieldLot.threePhase(400, 6, DEMAND).withMeter(FieldLot.meter(false));
    private final FieldLot lot = new FieldLot(site);

    PeaksTest() {
        lot.meterSeconds = 60;
        lot.buildingKw = 100;
        lot.passMinutes(31);
    }

    @ParameterizedTest(name = "{1} readings of {0} kW")
    @CsvSource({"390, 1", "420, 2", "-300, 1", "700, 1", "700, 4", "3000, 1", "3000, 3"})
    void shouldNotChargeUpToAPeakOfFalseReadings(double kw, int readings) {
        FieldLot twin = new PeaksTest().lot;
        for (FieldLot each : List.of(lot, twin)) {
            each.buildingKw = 60;
            for (String id : each.chargers.keySet()) {
                each.plugIn(id);
                each.promise(id, 24, 60);
            }
            each.passMinutes(12);
        }
        lot.falseReadingsKw.addAll(Collections.nCopies(readings, kw));
        lot.passMinutes(60);
        twin.passMinutes(60);

        assertThat(peak().measuredKw()).isLessThan(twin.truePeakKw + 1);
        assertThat(lot.truePeakKw).isLessThan(twin.truePeakKw + 1);
    }

    @Test
    void shouldMarkAPeakThatRestsOnADeadMeterAndUseOnlyWhatWasMeasured() {
        lot.meterWorks = false;
        lot.buildingKw = 20;
        lot.plugIn("A");
        lot.promise("A", 1, 22);
        lot.passMinutes(60);
        assertThat(peak().estimated()).isTrue();
        assertThat(peak().peakKw()).isCloseTo(122, within(0.5));
        assertThat(peak().measuredKw()).isCloseTo(100, within(1e-6));

        lot.meterWorks = true;
        lot.buildingKw = 130;
        lot.passMinutes(30);
        assertThat(peak().estimated()).isFalse();
        assertThat(lot.all(DemandPeak.class)).last().isEqualTo(peak());
    }

    @Test
    void shouldBookNothingOfOneImpossibleReading() {
        lot.falseReadingsKw.add(700.0);
        lot.passMinutes(20);

        assertThat(peak().peakKw()).isCloseTo(100, within(1e-6));
    }

    @Test
    void shouldCountARealRiseOfTheBuildingAsMeasured() {
        lot.buildingKw = 300;
        lot.passMinutes(5);
        lot.buildingKw = 100;
        lot.passMinutes(15);

        assertThat(peak().estimated()).isFalse();
        assertThat(peak().peakKw()).isCloseTo(lot.truePeakKw, within(0.1));
    }

    @Test
    void shouldLowerAPeakOnlyByACorrectionAndOnlyOnce() {
        lot.buildingKw = 40;
        lot.passMinutes(15);
        enter(new EnteredPeak("flat", JUNE, 60));
        assertThat(peak().peakKw()).isCloseTo(100, within(1e-6));

        enter(new EnteredPeak("flat", JUNE, 60, true));
        assertThat(lot.all(DemandPeak.class))
                .last()
                .extracting(DemandPeak::peakKw, DemandPeak::cost)
                .containsExactly(60.0, 1200.0);

        lot.buildingKw = 70;
        lot.passMinutes(30);
        enter(new EnteredPeak("flat", JUNE, 60, true));
        assertThat(peak().peakKw()).isCloseTo(70, within(1e-6));
    }

    @ParameterizedTest(name = "billing day {0}")
    @CsvSource({"5, 2025-06-05", "10, 2025-06-10", "20, 2025-05-20"})
    void shouldKeepTheRunningPeakWhenTheBillingDayIsEdited(int day, LocalDate periodStart) {
        lot.buildingKw = 40;
        lot.passMinutes(15);
        lot.restart(site.toBuilder()
                .tariff(new Tariff("", "", DEMAND.energy(), DEMAND.demand(), day, Set.of()))
                .build());
        lot.passMinutes(20);

        assertThat(peak().peakKw()).isCloseTo(100, within(1e-6));
        assertThat(peak().periodStart())
                .isEqualTo(periodStart.atStartOfDay(Garage.BERLIN).toInstant());
        assertThat(lot.all(DemandPeak.class)).last().isEqualTo(peak());
    }

    @Test
    void shouldKeepThePeakOfTheDaysThatAnEditedBillingDayLeavesInThePeriod() {
        Garage garage = new Garage(Garage.sharing(32, 0, DEMAND), Instant.parse("2025-06-04T21:00:00Z"));
        for (double kw : new double[] {90, 20, 60, 30}) {
            garage.buildingKw = kw;
            garage.pass(40);
        }
        garage.restart(Garage.sharing(32, 0, new Tariff("", "", DEMAND.energy(), DEMAND.demand(), 5, Set.of())));

        assertThat(garage.snapshot().peaks().get(0).peakKw()).isCloseTo(60, within(1e-6));
    }

    private void enter(EnteredPeak entered) {
        lot.restart(site.toBuilder().enteredPeaks(List.of(entered)).build());
        lot.pass(1);
    }

    private DemandPeak peak() {
        return lot.snapshot().peaks().get(0);
    }
}
