package dev.highwater.optimizer.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.optimizer.event.Ack;
import dev.highwater.optimizer.event.DriverRequest;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.output.Alert;
import dev.highwater.optimizer.output.FinishedSession;
import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Site;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Chargers that refuse, keep quiet, fail, or are not what a pilot supposes. */
class ChargersTest {
    private final Garage garage = new Garage(Garage.sharing(40, 2, Garage.FREE));

    @ParameterizedTest
    @ValueSource(strings = {"REJECTED", "NO_ANSWER"})
    void shouldReserveTheMaximumOfAChargerThatHasAcceptedNoLimit(Ack.Result result) {
        garage.deaf.add("X");
        garage.restart(withThird());
        Setpoint first = garage.all(Setpoint.class).stream()
                .filter(each -> each.connector().equals(Garage.id("X")))
                .findFirst()
                .orElseThrow();
        garage.tell(
                garage.reading("X", Telemetry.Status.AVAILABLE, 0),
                new Ack(first.connector(), first.sequence(), result));
        garage.plugIn("A");

        assertThat(garage.view("X").reservedAmps()).isEqualTo(32);
        assertThat(garage.limitAmps("A")).isEqualTo(8);
        assertThat(garage.setpoint("A").fallbackAmps() + garage.setpoint("B").fallbackAmps())
                .isLessThanOrEqualTo(8);
        assertThat(garage.snapshot().alerts()).extracting(Alert::subject).containsExactly("X/1");
    }

    @Test
    void shouldReserveTheMaximumOfAChargerUntilItHasFirstSaidWhetherACarIsCharging() {
        garage.plugIn("A");
        garage.tell(said("B", Telemetry.Status.UNKNOWN, null));
        assertThat(garage.limitAmps("A")).isEqualTo(8);
        assertThat(garage.alerts()).containsExactly(Alert.Kind.CHARGER_UNCONFIRMED);

        garage.tell(said("B", Telemetry.Status.AVAILABLE, null));
        garage.tell(said("B", Telemetry.Status.UNKNOWN, null));
        assertThat(garage.limitAmps("A")).isEqualTo(32);
        assertThat(garage.alerts()).isEmpty();
    }

    @Test
    void shouldReserveTheMaximumForACarUntilItsChargerAnswersOrIsSeenToKeepItsLimit() {
        Garage mute = new Garage(Garage.sharing(20, 0, Garage.FREE));
        mute.deaf.add("A");
        mute.restart(Garage.sharing(20, 1, Garage.FREE));
        mute.plugIn("A");
        assertThat(mute.view("A").reservedAmps()).isEqualTo(20);

        mute.now = mute.now.plusSeconds(2);
        mute.tell();
        assertThat(mute.view("A").reservedAmps()).isEqualTo(32);

        mute.pass(1);
        mute.tell(mute.reading("A", Telemetry.Status.CHARGING, 20));
        assertThat(mute.view("A").reservedAmps()).isEqualTo(20);
    }

    @Test
    void shouldOfferItsMinimumToAChargerThatStartsOnlyOnCurrentAndCountNoStayIfItDoesNot() {
        Garage tight = new Garage(Garage.sharing(32, 2, BillTest.cheapFromNoon()));
        tight.plugIn("A");
        tight.pass(15);
        tight.tell(new Telemetry(
                Garage.id("B"),
                tight.now,
                Telemetry.Status.PLUGGED_IN,
                "waiting",
                null,
                List.of(),
                null,
                null,
                false,
                null,
                true));
        assertThat(tight.limitAmps("B")).isEqualTo(6);

        tight.tell(new Telemetry(
                Garage.id("B"), tight.now, Telemetry.Status.AVAILABLE, "waiting", null, List.of(), null, null, false));
        assertThat(tight.limitAmps("B")).isZero();
        assertThat(tight.all(FinishedSession.class)).isEmpty();
    }

    @Test
    void shouldNotTakeWhatACarDrewBeforeTheFirstLimitForDefiance() {
        garage.deaf.add("X");
        garage.restart(withThird());
        garage.tell(garage.reading("X", Telemetry.Status.CHARGING, 32));
        Setpoint first = garage.all(Setpoint.class).stream()
                .filter(each -> each.connector().equals(Garage.id("X")))
                .findFirst()
                .orElseThrow();
        garage.tell(new Ack(first.connector(), first.sequence(), Ack.Result.ACCEPTED));

        assertThat(garage.all(Alert.class)).extracting(Alert::kind).doesNotContain(Alert.Kind.CHARGER_DISOBEYS);
    }

    @Test
    void shouldReserveTheMaximumOfAChargerThatBeginsToRefuseUntilItAcceptsAgain() {
        garage.plugIn("A");
        garage.deaf.add("B");
        garage.tell(new Telemetry(
                Garage.id("B"), garage.now, Telemetry.Status.AVAILABLE, null, null, List.of(), null, null, true));
        Setpoint sent =
                garage.all(Setpoint.class).get(garage.all(Setpoint.class).size() - 1);
        garage.tell(new Ack(sent.connector(), sent.sequence(), Ack.Result.REJECTED));
        garage.pass(10);
        assertThat(garage.limitAmps("A")).isEqualTo(8);

        garage.deaf.clear();
        garage.pass(40);
        assertThat(garage.limitAmps("A")).isEqualTo(32);
    }

    @Test
    void shouldHandOnTheCurrentOfAFaultedConnector() {
        garage.plugIn("A", "B");
        garage.tell(new DriverRequest(Garage.id("A"), null, null, null, false, null, true, null));
        garage.takes.put("A", offered -> 0);
        garage.deaf.add("A");
        garage.tell(garage.reading("A", Telemetry.Status.FAULTED, 0));

        assertThat(garage.view("A").limitAmps()).isBetween(6.0, 8.0);
    }

    @Test
    void shouldCountNoEnergyForAPowerCutThatEndedASession() {
        garage.deaf.add("A");
        garage.tell(new Telemetry(
                Garage.id("A"), garage.now, Telemetry.Status.CHARGING, "x", 6.0, List.of(), 2.0, null, false));
        garage.tell(said("A", Telemetry.Status.OFFLINE, null));
        garage.pass(20);
        garage.tell(said("A", Telemetry.Status.AVAILABLE, null));

        assertThat(garage.all(FinishedSession.class).get(0).energyKwh()).isCloseTo(2, within(1e-9));
    }

    @Test
    void shouldShowAFaultUntilItEnds() {
        garage.tell(said("A", Telemetry.Status.FAULTED, "GroundFailure"));
        assertThat(garage.view("A").fault()).isEqualTo("GroundFailure");
        assertThat(garage.snapshot().alerts()).singleElement().satisfies(alert -> {
            assertThat(alert.kind()).isEqualTo(Alert.Kind.CHARGER_FAULTED);
            assertThat(alert.message()).contains("GroundFailure");
        });

        garage.tell(said("A", Telemetry.Status.AVAILABLE, null));
        assertThat(garage.view("A").fault()).isNull();
        assertThat(garage.alerts()).isEmpty();
    }

    @ParameterizedTest(name = "{0} A of supply, a battery of {1} V")
    @CsvSource({"217, 800", "217, 400", "217, 280", "32, 400", "32, 800"})
    void shouldGoByTheChargersPowerWhereItsAmpsAreTheBatterys(double maxAmps, double batteryVolts) {
        Garage dc = new Garage(Site.of("dc", Garage.BERLIN, 500, Garage.FREE, Charger.of("", 230, 3, maxAmps)));
        dc.plugIn("A");
        for (int minute = 0; minute < 10; minute++) {
            dc.now = dc.now.plusSeconds(60);
            double kw = dc.limitAmps("A") * 0.69;
            dc.tell(new Telemetry(
                    Garage.id("A"),
                    dc.now,
                    Telemetry.Status.CHARGING,
                    "s1",
                    kw,
                    List.of(1000 * kw / batteryVolts),
                    null,
                    null,
                    false));
        }

        assertThat(dc.limitAmps("A")).isEqualTo(maxAmps);
        assertThat(dc.all(Alert.class)).isEmpty();
    }

    @Test
    void shouldNotCountARegisterTwiceThatBlipsToZero() {
        for (double kwh : new double[] {5, 5.05, 0, 5.15, 0, 0, 5.3}) {
            garage.now = garage.now.plusSeconds(30);
            garage.tell(new Telemetry(
                    Garage.id("A"), garage.now, Telemetry.Status.CHARGING, "x", 6.0, List.of(), kwh, null, false));
        }

        assertThat(garage.view("A").energyKwh()).isCloseTo(5.3, within(1e-9));
    }

    private static Site withThird() {
        Site two = Garage.sharing(40, 2, Garage.FREE);
        Charger third = Charger.of("X", 230, 1, 32).wiredTo("supply", List.of(1));
        return two.withWiring(two.circuits(), List.of(two.charger("A"), two.charger("B"), third));
    }

    private Telemetry said(String charger, Telemetry.Status status, @Nullable String errorCode) {
        return new Telemetry(
                Garage.id(charger), garage.now, status, null, null, List.of(), null, null, false, errorCode, false);
    }
}
