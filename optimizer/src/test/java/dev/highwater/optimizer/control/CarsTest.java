package dev.highwater.optimizer.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.optimizer.event.DriverRequest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cars that do not simply take their pilot. */
class CarsTest {
    @ParameterizedTest(name = "{0} of its pilot less {1} A on {2} phases; currents reported: {3}")
    @CsvSource({
        "0.9, 0, 3, true",
        "0.75, 0, 3, false",
        "1, 2.5, 3, true",
        "1, 4, 2, true",
        "1, 0, 1, false",
        "1, 0, 2, false"
    })
    void shouldNotLetALimitSpiralDownBesideACarThatWantsTheRoom(
            double share, double underAmps, int phases, boolean currents) {
        FieldLot lot = new FieldLot(FieldLot.threePhase(33, 2, Garage.FREE));
        lot.chargers.get("A").reportsCurrents = currents;
        FieldCar car = lot.plugIn("A");
        car.phases = phases;
        car.takes = amps -> share * amps - underAmps;
        lot.tell(new DriverRequest(Garage.id("A"), null, null, null, false, 50.0, null, null));
        lot.plugIn("B");
        lot.passMinutes(40);

        assertThat(lot.chargers.get("A").pilotAmps).isEqualTo(32);
    }

    @Test
    void shouldNoticeWhenACeilingLiftsThoughAnotherCarHasTakenTheRoom() {
        FieldLot lot = new FieldLot(Garage.sharing(40, 2, Garage.FREE));
        FieldCar cold = lot.plugIn("A");
        cold.maxAmps = 10;
        lot.tell(new DriverRequest(Garage.id("A"), null, null, null, false, 50.0, null, null));
        FieldCar other = lot.plugIn("B");
        lot.passMinutes(58);
        assertThat(other.kwh).isGreaterThan(0.9 * 30 * 0.23);

        cold.maxAmps = 32;
        lot.passMinutes(37);
        assertThat(cold.amps).isEqualTo(32);
    }

    @ParameterizedTest(name = "on {0} A, from minute {1} to {2}")
    @CsvSource({"32, 0, 11", "32, 20, 21", "32, 0, 150", "13, 0, 11"})
    void shouldStartACarThatTookNothingForAWhile(double circuitAmps, int fromMinute, int untilMinute) {
        FieldLot lot = new FieldLot(Garage.sharing(circuitAmps, 3, Garage.FREE));
        lot.chargers.get("A").samplesWhileSuspended = false;
        FieldCar car = lot.plugIn("A");
        car.restsFrom = 60 * fromMinute;
        car.restsUntil = 60 * untilMinute;
        lot.plugIn("B");
        lot.plugIn("C");
        lot.passMinutes(untilMinute);
        double beforeKwh = car.kwh;
        lot.passMinutes(70);

        assertThat(car.kwh - beforeKwh).isGreaterThan(0.2);
    }

    @Test
    void shouldHandOnTheCurrentOfACarThatNeverStartsAndSendsNoReadings() {
        FieldLot lot = new FieldLot(Garage.sharing(32, 2, Garage.FREE));
        lot.chargers.get("A").samplesWhileSuspended = false;
        lot.plugIn("A").needKwh = 0;
        FieldCar other = lot.plugIn("B");
        lot.passMinutes(240);

        assertThat(other.kwh).isGreaterThan(0.9 * 4 * 7.36);
        assertThat(other.pauses).isZero();
    }

    @Test
    void shouldKeepAPromiseToACarThatSeemedFull() {
        FieldLot lot = new FieldLot(Garage.sharing(32, 2, Garage.FREE));
        FieldCar car = lot.plugIn("A");
        car.restsFrom = 600;
        car.restsUntil = 3600;
        lot.promise("A", 3, 14);
        lot.plugIn("B");
        lot.promise("B", 12, 60);
        lot.passMinutes(180);

        assertThat(car.kwh).isGreaterThan(13.9);
    }

    @Test
    void shouldBoostACarThatSeemedFull() {
        FieldLot lot = new FieldLot(Garage.sharing(32, 2, Garage.FREE));
        lot.plugIn("A").needKwh = 0.5;
        lot.plugIn("B");
        lot.passMinutes(60);
        lot.tell(new DriverRequest(Garage.id("A"), null, null, null, false, null, true, null));
        lot.pass(10);

        assertThat(lot.chargers.get("A").pilotAmps).isGreaterThanOrEqualTo(26);
    }

    @Test
    void shouldServeOthersBesideABoostedCarThatIsFull() {
        FieldLot lot = new FieldLot(Garage.sharing(32, 2, Garage.FREE));
        lot.plugIn("A").needKwh = 0.5;
        lot.tell(new DriverRequest(Garage.id("A"), null, null, null, false, null, true, null));
        FieldCar other = lot.plugIn("B");
        lot.promise("B", 3, 18);
        lot.passMinutes(180);

        assertThat(other.kwh).isGreaterThan(17.9);
    }

    @ParameterizedTest
    @ValueSource(doubles = {10, 13})
    void shouldFillACarThatChargesOnNoLessThan(double amps) {
        FieldLot lot = new FieldLot(Garage.sharing(32, 2, Garage.FREE));
        for (String id : List.of("A", "B")) {
            lot.plugIn(id).takes = pilotAmps -> pilotAmps < amps ? 0 : pilotAmps;
            lot.promise(id, 4, 10);
        }
        lot.passMinutes(240);

        assertThat(lot.chargedKwh).isGreaterThan(19.9);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void shouldFillOnePhaseCarsInTimeThoughCheaperHoursCome(boolean currents) {
        FieldLot lot = new FieldLot(FieldLot.threePhase(20, 2, BillTest.cheapFromNoon()));
        for (String id : List.of("A", "B")) {
            lot.chargers.get(id).reportsCurrents = currents;
            lot.plugIn(id).phases = 1;
            lot.promise(id, 5, 13);
        }
        lot.passMinutes(300);

        assertThat(lot.chargedKwh).isGreaterThan(25.7);
    }

    @Test
    void shouldPauseNobodyForAShortDropOfTheLinkEvenAcrossAPlan() {
        FieldLot lot = new FieldLot(Garage.sharing(20, 8, Garage.FREE).withMeter(FieldLot.meter(true)));
        List<FieldCar> cars = List.of(lot.plugIn("H"), lot.plugIn("G"));
        lot.pass(880);
        for (int drop = 0; drop < 2; drop++) {
            lot.dropLink("H", 45);
            lot.passMinutes(15);
        }

        assertThat(cars).allMatch(car -> car.pauses == 0 && car.kwh > 0.5);
    }
}
