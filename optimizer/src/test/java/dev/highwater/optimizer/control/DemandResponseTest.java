package dev.highwater.optimizer.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.event.DriverRequest;
import dev.highwater.optimizer.output.Alert;
import dev.highwater.optimizer.output.Reason;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class DemandResponseTest {
    private final Garage garage = new Garage(Garage.sharing(200, 4, Garage.FREE));

    @Test
    void shouldHoldTheTightestOfOverlappingSignals() {
        garage.buildingKw = 10.0;
        garage.pass(1);
        garage.plugIn("A");
        garage.tell(
                garage.signal("site", DrSignal.Kind.SITE_CAP, 14.6, 0, 30),
                garage.signal("cars", DrSignal.Kind.CHARGING_CAP, 2.3, 10, 20));
        assertThat(garage.limitAmps("A")).isEqualTo(20);
        assertThat(garage.setpoint("A").boundBy()).isEqualTo("site");

        garage.pass(10);
        assertThat(garage.limitAmps("A")).isEqualTo(10);
        assertThat(garage.setpoint("A").reason()).isEqualTo(Reason.DEMAND_RESPONSE);
    }

    @Test
    void shouldShedFromTheLoadBeforeTheStartEvenWhenTheSignalIsChanged() {
        garage.plugIn("A", "B");
        garage.pass(30);
        DrSignal shed = garage.signal("shed", DrSignal.Kind.SHED, 4.6, 0, 120);
        garage.tell(shed);
        assertThat(garage.snapshot().chargingKw()).isCloseTo(14.72 - 4.6, within(0.01));

        garage.pass(40);
        garage.tell(new DrSignal("shed", DrSignal.Kind.SHED, 6.9, shed.start(), shed.end(), garage.now, false, null));
        assertThat(garage.snapshot().chargingKw()).isCloseTo(14.72 - 6.9, within(0.01));
    }

    @Test
    void shouldTurnALevelIntoAShareOfTheLimit() {
        garage.plugIn("A", "B", "C", "D");
        garage.tell(garage.signal("level", DrSignal.Kind.LEVEL, 3, 0, 60));

        assertThat(garage.snapshot().chargingKw()).isBetween(24.7, 25.0);
    }

    @Test
    void shouldNotLetAnOlderVersionUndoACancellation() {
        garage.plugIn("A");
        garage.pass(30);
        DrSignal cap = garage.signal("cap", DrSignal.Kind.CHARGING_CAP, 2.3, 0, 60);
        garage.tell(cap);
        garage.pass(1);
        garage.tell(new DrSignal("cap", cap.kind(), cap.value(), cap.start(), cap.end(), garage.now, true, null), cap);
        garage.pass(1);

        assertThat(garage.limitAmps("A")).isEqualTo(32);
        assertThat(garage.snapshot().drSignals()).isEmpty();
    }

    @Test
    void shouldRankACapAboveMinimumsAndBoosts() {
        garage.plugIn("A", "B", "C");
        garage.tell(new DriverRequest(Garage.id("C"), null, null, null, false, null, true, null));
        garage.tell(garage.signal("cap", DrSignal.Kind.CHARGING_CAP, 1.5, 0, 60));

        assertThat(garage.snapshot().chargingKw()).isCloseTo(1.38, within(0.01));
    }

    @Test
    void shouldChargeEarlyWhenASignalTakesAwayTheCheapHours() {
        Garage warned = new Garage(Garage.sharing(32, 1, BillTest.cheapFromNoon()));
        warned.tell(warned.signal("later", DrSignal.Kind.CHARGING_CAP, 0, 180, 400));
        warned.plugIn("A");
        warned.promise("A", Duration.ofHours(6), 14);
        warned.pass(180);

        assertThat(warned.view("A").energyKwh()).isGreaterThan(13.9);
    }

    @Test
    void shouldSetNoNewPeakAsASignalEnds() {
        garage.plugIn("A", "B");
        garage.pass(30);
        garage.tell(garage.signal("cap", DrSignal.Kind.CHARGING_CAP, 0, 0, 60));
        garage.plugIn("C", "D");
        garage.pass(120);

        assertThat(garage.snapshot().peaks().get(0).peakKw()).isCloseTo(14.72, within(0.05));
        assertThat(garage.snapshot().today().get(9).chargingKw()).isGreaterThan(14);
    }

    @Test
    void shouldAlertWhenTheBuildingAloneIsOverTheCap() {
        garage.buildingKw = 30.0;
        garage.pass(1);
        garage.tell(garage.signal("cap", DrSignal.Kind.SITE_CAP, 20, 0, 60));

        assertThat(garage.alerts()).containsExactly(Alert.Kind.DR_NOT_MET);
    }
}
