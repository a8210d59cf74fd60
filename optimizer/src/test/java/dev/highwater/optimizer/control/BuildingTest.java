package dev.highwater.optimizer.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.event.DriverRequest;
import dev.highwater.optimizer.output.Alert;
import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.optimizer.site.Circuit;
import dev.highwater.optimizer.site.Site;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The building's load behind meters that include the chargers, lag and glitch, on a supply that is off nominal. */
class BuildingTest {
    @ParameterizedTest(name = "a reading every {0} s, {1} s behind")
    @CsvSource({"1, 0", "10, 0", "5, 25", "30, 40", "60, 0"})
    void shouldSettleBehindAMeterThatIncludesTheChargers(int meterSeconds, int lagSeconds) {
        FieldLot lot = busy(true, meterSeconds, lagSeconds);
        assertThat(lot.secondsOver).isZero();

        lot.buildingKw = 55;
        lot.passMinutes(5);
        assertThat(lot.secondsOver).isLessThanOrEqualTo(meterSeconds + lagSeconds + 3);

        int before = lot.all(Setpoint.class).size();
        lot.chargedKwh = 0;
        lot.passMinutes(30);
        assertThat(lot.chargedKwh).isGreaterThan(0.97 * 45 / 2);
        assertThat(lot.all(Setpoint.class).size() - before).isLessThan(25);
        assertThat(lot.chargers.values()).allMatch(charger -> charger.car.pauses <= 1);
    }

    @Test
    void shouldNotTakeASecondRiseForTheMetersLag() {
        FieldLot lot = busy(true, 10, 0);
        for (double kw : new double[] {35, 45, 55, 65}) {
            lot.buildingKw = kw;
            lot.pass(10);
        }
        lot.secondsOver = 0;
        lot.passMinutes(3);

        assertThat(lot.secondsOver).isLessThanOrEqualTo(13);
    }

    @Test
    void shouldHoldEachLineOfAFuseThatTheBuildingSharesWithOnePhaseCars() {
        Site site = FieldLot.threePhase(500, 4, Garage.FREE);
        FieldLot lot = new FieldLot(site.withWiring(List.of(new Circuit("main", null, 100, 0, true)), site.chargers())
                .withMeter(FieldLot.meter(true)));
        lot.meterHasCurrents = true;
        lot.buildingKw = 20.7;
        lot.chargers.get("A").reportsCurrents = false;
        lot.pass(20);
        lot.chargers.keySet().forEach(id -> lot.plugIn(id).phases = id.compareTo("C") < 0 ? 1 : 3);

        for (int second = 0; second < 1800; second++) {
            lot.pass(1);
            assertThat(lot.lineAmps(1)).isLessThanOrEqualTo(100 + 1e-6);
        }
        assertThat(lot.lineAmps(1)).isGreaterThan(97);
    }

    @Test
    void shouldNotHandOutTheRoomOfACarThatLeftAnOfflineCharger() {
        FieldLot lot = busy(true, 10, 0);
        String drawing = lot.chargers.values().stream()
                .max(Comparator.comparingDouble(FieldCharger::kw))
                .orElseThrow()
                .charger
                .id();
        lot.dropLink(drawing, 3600);
        lot.pass(30);
        lot.chargers.get(drawing).car = null;
        lot.passMinutes(10);
        lot.plugIn(drawing);
        lot.passMinutes(30);

        assertThat(lot.secondsOver).isZero();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -150, 900})
    void shouldNeitherRaiseNorPauseOnOneFalseReading(double kw) {
        FieldLot lot = busy(false, 60, 0);
        double beforeKw = lot.chargingKw();
        lot.falseReadingsKw.add(kw);

        for (int second = 0; second < 180; second++) {
            lot.pass(1);
            assertThat(lot.chargingKw()).isEqualTo(beforeKw);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void shouldKeepADrCapOnAHighVoltage(boolean currents) {
        FieldLot lot = new FieldLot(FieldLot.threePhase(200, 5, Garage.FREE));
        lot.chargers.values().forEach(charger -> {
            charger.volts = 250;
            charger.reportsCurrents = currents;
        });
        lot.tell(new DrSignal(
                "cap", DrSignal.Kind.CHARGING_CAP, 60, lot.now, lot.now.plusSeconds(7200), lot.now, false, null));
        lot.chargers.keySet().forEach(lot::plugIn);
        lot.passMinutes(3);

        assertThat(lot.chargingKw()).isBetween(58.5, 60.0);
        assertThat(lot.all(Alert.class)).isEmpty();
    }

    @Test
    void shouldAlertWhenTheMeasuredLoadMissesADrCapAndNotForWhatIsOnlyAssumed() {
        FieldLot lot = busy(false, 10, 0);
        lot.meterWorks = false;
        lot.passMinutes(21);
        lot.tell(new DrSignal(
                "cap", DrSignal.Kind.SITE_CAP, 40, lot.now, lot.now.plusSeconds(7200), lot.now, false, null));
        lot.passMinutes(2);
        assertThat(lot.snapshot().alerts()).extracting(Alert::kind).containsExactly(Alert.Kind.METER_STALE);

        lot.meterWorks = true;
        lot.buildingKw = 45;
        lot.passMinutes(2);
        assertThat(lot.snapshot().alerts())
                .extracting(Alert::message)
                .containsExactly("The measured load is 5.0 kW over the DR limit.");
    }

    @Test
    void shouldBeUnderACapThatWasAnnouncedAsItStartsThoughChargersAnswerLate() {
        FieldLot lot = busy(true, 10, 0);
        lot.chargers.values().forEach(charger -> charger.answerSeconds = 15);
        Instant start = lot.now.plusSeconds(200);
        lot.tell(new DrSignal(
                "cap", DrSignal.Kind.CHARGING_CAP, 30, start, start.plusSeconds(3600), lot.now, false, null));
        lot.pass(160);
        assertThat(lot.chargingKw()).isGreaterThan(70);

        lot.pass(40);
        assertThat(lot.chargingKw()).isBetween(28.0, 30.0);
    }

    @ParameterizedTest
    @ValueSource(ints = {-2, 0, 2, 5})
    void shouldSeeARiseWhileCarsTradePlaces(int secondsAfter) {
        FieldLot lot = busy(true, 1, 0);
        lot.chargers.values().forEach(charger -> charger.car.rampAmpsPerSecond = 8);
        String least = lot.chargers.values().stream()
                .min(Comparator.comparingDouble(FieldCharger::kw))
                .orElseThrow()
                .charger
                .id();
        lot.buildingKw = secondsAfter < 0 ? 55 : 25;
        lot.pass(Math.max(0, -secondsAfter));
        lot.tell(new DriverRequest(Garage.id(least), null, null, null, false, null, true, null));
        lot.pass(Math.max(0, secondsAfter));
        lot.buildingKw = 55;
        lot.passMinutes(3);

        assertThat(lot.secondsOver).isLessThanOrEqualTo(6);
    }

    @Test
    void shouldLeaveRoomForTheHighestLoadSeenWhenTheMeterDiesOnItsFirstDay() {
        FieldLot lot = busy(false, 10, 0);
        lot.buildingKw = 65;
        lot.passMinutes(30);
        lot.buildingKw = 20;
        lot.passMinutes(5);
        lot.meterWorks = false;
        lot.passMinutes(21);
        lot.buildingKw = 65;
        lot.secondsOver = 0;
        lot.passMinutes(5);

        assertThat(lot.secondsOver).isZero();
    }

    @Test
    void shouldNotBelieveAMeterThatReadsNothingWhileCarsCharge() {
        FieldLot lot = busy(true, 10, 0);
        lot.falseReadingsKw.addAll(Collections.nCopies(30, 0.0));
        lot.passMinutes(8);

        assertThat(lot.secondsOver).isZero();
    }

    /** Five cars that want more than the 75 kW that the building leaves. */
    static FieldLot busy(boolean includesChargers, int meterSeconds, int lagSeconds) {
        FieldLot lot =
                new FieldLot(FieldLot.threePhase(100, 5, Garage.FREE).withMeter(FieldLot.meter(includesChargers)));
        lot.meterSeconds = meterSeconds;
        lot.meterLagSeconds = lagSeconds;
        lot.buildingKw = 25;
        for (String id : lot.chargers.keySet()) {
            lot.pass(70);
            lot.plugIn(id);
        }
        lot.pass(1265);
        return lot;
    }
}
