package dev.highwater.optimizer.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.output.FinishedSession;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Circuit;
import dev.highwater.optimizer.site.Meter;
import dev.highwater.optimizer.site.Site;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadingsTest {
    private final Garage garage = new Garage(Garage.sharing(32, 1, Garage.FREE));

    @Test
    void shouldCountDuplicateAndLateReadingsOnce() {
        garage.deaf.add("A");
        Telemetry first = counted(Telemetry.Status.CHARGING, "x", 6, 0);
        garage.tell(first);
        garage.pass(10);
        Telemetry second = counted(Telemetry.Status.CHARGING, "x", 6, 1);
        garage.tell(second, second, first);
        garage.pass(10);
        Telemetry last = counted(Telemetry.Status.AVAILABLE, "x", 0, 2);
        garage.tell(last, last, second, counted(Telemetry.Status.CHARGING, "x", 6, 2));
        garage.pass(10);

        assertThat(garage.all(FinishedSession.class))
                .extracting(FinishedSession::energyKwh)
                .containsExactly(2.0);
        assertThat(garage.view("A").sessionId()).isNull();
        assertThat(garage.snapshot().today())
                .extracting(window -> Math.round(window.chargingKw() * 100))
                .containsExactly(600L, 200L);
    }

    @Test
    void shouldNotEndASessionOnADuplicateOfAnOldReconnection() {
        Telemetry boot = new Telemetry(
                Garage.id("A"), garage.now, Telemetry.Status.AVAILABLE, null, 0.0, List.of(), null, null, true);
        garage.tell(boot);
        garage.pass(1);
        garage.plugIn("A");
        for (int minute = 0; minute < 3; minute++) {
            garage.now = garage.now.plusSeconds(60);
            garage.tell(boot);
        }

        assertThat(garage.all(FinishedSession.class)).isEmpty();
        assertThat(garage.limitAmps("A")).isEqualTo(32);
    }

    @Test
    void shouldHeedAChargerAgainWhoseClockWasSetBack() {
        garage.deaf.add("A");
        garage.tell(counted(Telemetry.Status.AVAILABLE, "x", 0, 0));
        List<Double> heededKw = new ArrayList<>();
        for (double kw : List.of(1.0, 2.0, 3.0)) {
            garage.pass(1);
            garage.tell(new Telemetry(
                    Garage.id("A"),
                    garage.now.minusSeconds(3600),
                    Telemetry.Status.CHARGING,
                    "y",
                    kw,
                    List.of(),
                    null,
                    null,
                    false));
            heededKw.add(garage.view("A").drawKw());
        }

        assertThat(heededKw).containsExactly(0.0, 2.0, 3.0);
    }

    @Test
    void shouldServeACarAgainWhoseSessionWasEndedByMistake() {
        garage.plugIn("A");
        garage.tell(garage.reading("A", Telemetry.Status.AVAILABLE, 0));
        assertThat(garage.limitAmps("A")).isZero();

        garage.pass(2);

        assertThat(garage.limitAmps("A")).isEqualTo(32);
    }

    @ParameterizedTest
    @CsvSource({"0.5, 2", "30, 0"})
    void shouldBookWhatACarDrewBeforeItsFirstCountUnlessThatIsOlderThanItsArrival(double countKwh, double windowKw) {
        garage.deaf.add("A");
        garage.plugIn("A");
        garage.pass(5);
        garage.tell(counted(Telemetry.Status.SUSPENDED_BY_CAR, "s1", 0, countKwh));
        garage.pass(10);

        assertThat(garage.snapshot().today().get(0).chargingKw()).isCloseTo(windowKw, within(1e-9));
    }

    @Test
    void shouldTakeAFallingRegisterForAReset() {
        garage.tell(counted(Telemetry.Status.CHARGING, "x", 0, 5), counted(Telemetry.Status.CHARGING, "x", 0, 1));

        assertThat(garage.view("A").energyKwh()).isEqualTo(6);
    }

    @Test
    void shouldEndASessionWhenAnotherBegins() {
        garage.tell(counted(Telemetry.Status.CHARGING, "x", 0, 5), counted(Telemetry.Status.CHARGING, "y", 0, 0));

        assertThat(garage.all(FinishedSession.class))
                .extracting(FinishedSession::sessionId)
                .containsExactly("x");
        assertThat(garage.view("A").sessionId()).isEqualTo("y");
    }

    @Test
    void shouldWorkOutPowerFromCurrentsOrFromTheRegister() {
        garage.deaf.add("A");
        garage.tell(new Telemetry(
                Garage.id("A"), garage.now, Telemetry.Status.CHARGING, "x", null, List.of(10.0), 0.0, null, false));
        assertThat(garage.view("A").drawKw()).isCloseTo(2.3, within(1e-9));

        garage.pass(6);
        garage.tell(new Telemetry(
                Garage.id("A"), garage.now, Telemetry.Status.CHARGING, "x", null, List.of(), 0.3, null, false));
        assertThat(garage.view("A").drawKw()).isCloseTo(3, within(1e-9));
    }

    @Test
    void shouldNotLetOneReadingFromTheFutureSilenceLaterOnes() {
        garage.tell(MeterReading.of(garage.now.plus(Duration.ofHours(2)), 5));
        garage.buildingKw = 9.0;
        garage.pass(1);

        assertThat(garage.snapshot().buildingKw()).isEqualTo(9);
        assertThat(garage.snapshot().time()).isEqualTo(garage.now);
    }

    @Test
    void shouldRefuseImpossibleReadingsAndChangeNothing() {
        assertThatThrownBy(() -> garage.tell(counted(Telemetry.Status.CHARGING, "x", 7400, 0)))
                .hasMessageContaining("is it in W");
        assertThatThrownBy(() -> garage.tell(MeterReading.of(garage.now, 50_000)))
                .hasMessageContaining("is it in W");
        assertThatThrownBy(() -> MeterReading.of(garage.now, Double.NaN)).hasMessageContaining("powerKw is NaN");
        assertThat(garage.view("A").sessionId()).isNull();
        assertThat(garage.snapshot().buildingKw()).isZero();
    }

    @Test
    void shouldTakeRotatedChargersOutOfAMeterThatIncludesThem() {
        Garage rotated = new Garage(Site.of("rotated", Garage.BERLIN, 100, Garage.FREE, Charger.of("", 230, 3, 16))
                .withWiring(
                        List.of(new Circuit("main", null, 50, 0, true)),
                        List.of(Charger.of("A", 230, 3, 16).wiredTo("main", List.of(2, 3, 1))))
                .withMeter(new Meter(true, Duration.ofMinutes(5), 1.0, 230, 3)));
        rotated.plugIn("A");

        rotated.tell(
                new Telemetry(
                        Garage.id("A"),
                        rotated.now,
                        Telemetry.Status.CHARGING,
                        "s1",
                        null,
                        List.of(16.0, 0.0, 0.0),
                        null,
                        null,
                        false),
                new MeterReading(rotated.now, 10.58, List.of(10.0, 26.0, 10.0), null, null));

        assertThat(rotated.snapshot().buildingKw()).isCloseTo(6.9, within(1e-9));
        assertThat(rotated.snapshot().circuits().get(0).reservedAmps()).containsExactly(26.0, 26.0, 26.0);
    }

    private Telemetry counted(Telemetry.Status status, String session, double kw, double kwh) {
        return new Telemetry(Garage.id("A"), garage.now, status, session, kw, List.of(), kwh, null, false);
    }
}
