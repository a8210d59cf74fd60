package dev.highwater.optimizer.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.optimizer.event.Ack;
import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.event.DriverRequest;
import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.output.Alert;
import dev.highwater.optimizer.output.FinishedSession;
import dev.highwater.optimizer.output.Reason;
import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.optimizer.site.Algorithm;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Circuit;
import dev.highwater.optimizer.site.Meter;
import dev.highwater.optimizer.site.Site;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SharingTest {
    private final Garage garage = new Garage(Garage.sharing(32, 2, Garage.FREE));

    @Test
    void shouldGiveALoneCarAllAndIdlePortsNothingButAFallback() {
        garage.plugIn("A");

        assertThat(garage.limitAmps("A")).isEqualTo(32);
        assertThat(garage.setpoint("A").reason()).isEqualTo(Reason.CHARGER_MAXIMUM);
        assertThat(garage.setpoint("A").planId()).isNotNull();
        assertThat(garage.limitAmps("B")).isZero();
        assertThat(garage.setpoint("B").fallbackAmps()).isEqualTo(16);
        assertThat(garage.setpoint("B").expiresAt())
                .isAfter(garage.setpoint("A").expiresAt().plusSeconds(60));
    }

    @Test
    void shouldRaiseOnlyOnceTheCutIsAcknowledged() {
        garage.plugIn("A");
        garage.deaf.add("A");
        garage.plugIn("B");
        assertThat(garage.limitAmps("B")).isZero();
        assertThat(garage.view("B").reason()).isEqualTo(Reason.AWAITING_CONFIRMATION);
        assertThat(garage.setpoint("B").sessionId())
                .as("a passing zero can end the transaction")
                .isNull();

        Setpoint cut = latestFor("A");
        garage.tell(new Ack(cut.connector(), cut.sequence(), Ack.Result.ACCEPTED));

        assertThat(garage.limitAmps("B")).isEqualTo(32 - cut.limitAmps()).isGreaterThanOrEqualTo(6);
    }

    @Test
    void shouldTakeADropInDrawForAnAcknowledgement() {
        garage.plugIn("A");
        garage.deaf.add("A");
        garage.plugIn("B");

        garage.tell(
                garage.reading("A", Telemetry.Status.CHARGING, latestFor("A").limitAmps()));

        assertThat(garage.limitAmps("B")).isGreaterThanOrEqualTo(6);
    }

    @Test
    void shouldKeepASilentChargersLimitReservedUntilItHasFallenBack() {
        garage.plugIn("A");
        garage.deaf.add("A");
        garage.tell(garage.reading("A", Telemetry.Status.OFFLINE, 0));
        garage.plugIn("B");

        garage.pass(19);
        assertThat(garage.limitAmps("B")).isZero();
        assertThat(garage.alerts()).containsExactly(Alert.Kind.CHARGER_SILENT);
        garage.pass(7);
        assertThat(garage.limitAmps("A")).isEqualTo(16);
        assertThat(garage.limitAmps("B")).isEqualTo(16);
    }

    @Test
    void shouldCountADisobedientChargerAsFixedLoadAndSendItsLimitAgain() {
        garage.plugIn("A", "B");
        garage.takes.put("A", offered -> 30);
        garage.pass(2);
        int sent = garage.all(Setpoint.class).size();

        garage.pass(6);

        assertThat(garage.limitAmps("B")).isZero();
        assertThat(garage.view("A").reservedAmps()).isGreaterThanOrEqualTo(30);
        assertThat(garage.all(Alert.class)).extracting(Alert::kind).contains(Alert.Kind.CHARGER_DISOBEYS);
        assertThat(garage.all(Setpoint.class).stream().skip(sent))
                .extracting(Setpoint::connector)
                .contains(Garage.id("A"));
    }

    @Test
    void shouldAlwaysReserveTheMaximumOfAChargerThatForgetsItsLimitOffline() {
        Site site = Garage.sharing(40, 2, Garage.FREE);
        Charger forgetful = new Charger("A", 1, 230, 1, 6, 32, List.of(1), "supply", 1, 1, true);
        Garage mixed = new Garage(site.withWiring(site.circuits(), List.of(forgetful, site.charger("B"))));

        mixed.plugIn("B");

        assertThat(mixed.limitAmps("B")).isEqualTo(8);
        assertThat(mixed.setpoint("B").fallbackAmps()).isEqualTo(8);
    }

    @Test
    void shouldSendTheLimitAgainWhenAChargerReconnects() {
        garage.plugIn("A");
        long before = garage.setpoint("A").sequence();

        garage.tell(new Telemetry(
                Garage.id("A"), garage.now, Telemetry.Status.UNKNOWN, null, null, List.of(), null, null, true));

        assertThat(garage.setpoint("A").sequence()).isGreaterThan(before);
        assertThat(garage.limitAmps("A")).isEqualTo(32);
    }

    @Test
    void shouldHandOnCurrentThatACarDoesNotUse() {
        garage.takes.put("A", offered -> Math.min(offered, 10));
        garage.plugIn("A");
        garage.pass(2);
        garage.plugIn("B");
        garage.pass(2);

        assertThat(garage.limitAmps("A")).isBetween(6.0, 10.0);
        assertThat(garage.limitAmps("A") + garage.limitAmps("B")).isEqualTo(32);
    }

    @Test
    void shouldTryAHigherPilotBeforeCallingACarFull() {
        Garage tight = new Garage(Garage.sharing(14, 2, Garage.FREE));
        tight.takes.put("B", offered -> offered < 8 ? Math.min(offered, 1.3) : offered);
        tight.plugIn("A", "B");
        tight.pass(5);

        assertThat(tight.limitAmps("B")).isEqualTo(8);
        assertThat(tight.limitAmps("A")).isEqualTo(6);
    }

    @Test
    void shouldNeverOfferACarLessThanItsOwnMinimum() {
        garage.plugIn("A", "B");
        garage.tell(new DriverRequest(Garage.id("A"), null, null, null, false, 20.0, null, null));
        garage.tell(new DriverRequest(Garage.id("B"), null, null, null, false, null, null, 9.0));
        garage.pass(5);

        assertThat(garage.limitAmps("B")).isEqualTo(9);
    }

    @Test
    void shouldFlagACarThatDoesNotResume() {
        garage.plugIn("A");
        garage.pass(5);
        garage.tell(garage.signal("stop", DrSignal.Kind.CHARGING_CAP, 0, 0, 10));
        garage.takes.put("A", offered -> 0);
        garage.pass(30);

        assertThat(garage.alerts()).containsExactly(Alert.Kind.CAR_NOT_RESUMING);
    }

    @Test
    void shouldNotPauseEitherOfTwoCarsThatFitTogether() {
        garage.plugIn("A", "B");
        garage.pass(300);
        garage.unplug("A");
        garage.unplug("B");

        assertThat(garage.all(FinishedSession.class))
                .extracting(FinishedSession::pauses)
                .containsExactly(0, 0);
    }

    @Test
    void shouldServeAThirdCarOnThirtyFiveAmps() {
        Garage three = new Garage(Garage.sharing(35, 3, Garage.FREE));
        three.plugIn("A", "B", "C");
        three.pass(1);

        assertThat(Stream.of("A", "B", "C").map(three::limitAmps)).allMatch(amps -> amps >= 6);
        assertThat(Stream.of("A", "B", "C").mapToDouble(three::limitAmps).sum()).isEqualTo(35);
    }

    @Test
    void shouldLetCarsTakeTurnsWhenThereIsNoMinimumForAll() {
        Garage scarce = new Garage(Garage.sharing(13, 4, Garage.FREE));
        scarce.plugIn("A", "B", "C", "D");
        scarce.pass(240);

        assertThat(scarce.snapshot().connectors()).allMatch(view -> view.energyKwh() > 1.5);
    }

    @Test
    void shouldKeepAnOverloadOnOneLineFromStoppingACarOnAnother() {
        Charger oneLine = Charger.of("", 230, 1, 32);
        Garage phased = new Garage(Site.of("phased", Garage.BERLIN, 100, Garage.FREE, oneLine)
                .withWiring(
                        List.of(new Circuit("main", null, 40, 0, true)),
                        List.of(
                                Charger.of("A", 230, 1, 32).wiredTo("main", List.of(1)),
                                Charger.of("B", 400, 1, 32).wiredTo("main", List.of(2, 3)),
                                Charger.of("C", 230, 1, 32).wiredTo("main", List.of())))
                .withMeter(new Meter(false, Duration.ofMinutes(5), null, 230, 3)));

        phased.tell(new MeterReading(phased.now, 12, List.of(10.0, 4.0, 38.0), null, null));
        phased.plugIn("A", "B", "C");

        assertThat(Stream.of("A", "B", "C").map(phased::limitAmps)).containsExactly(30.0, 0.0, 0.0);
        assertThat(phased.view("B").boundBy()).isEqualTo("main");
    }

    @Test
    void shouldFavourAPriorityCarAndABoostedOneEvenMore() {
        garage.plugIn("A", "B");
        garage.tell(new DriverRequest(Garage.id("B"), null, null, null, false, 5.0, null, null));
        garage.pass(20);
        assertThat(garage.limitAmps("B")).isGreaterThanOrEqualTo(26);

        garage.tell(new DriverRequest(Garage.id("A"), null, null, null, false, null, true, null));
        assertThat(garage.limitAmps("A")).isGreaterThanOrEqualTo(26);
    }

    @Test
    void shouldShareFairlyAndAlertWhileThePlannerFails() {
        garage.planner = problem -> {
            throw new IllegalStateException("no solver");
        };
        garage.plugIn("A", "B");
        garage.pass(5);
        assertThat(garage.limitAmps("A")).isEqualTo(16).isEqualTo(garage.limitAmps("B"));
        assertThat(garage.setpoint("A").planId()).isNull();
        assertThat(garage.alerts()).containsExactly(Alert.Kind.PLANNER_FAILED);

        garage.planner = Planners.of(Algorithm.EXPECTED_VALUE);
        garage.pass(15);
        assertThat(garage.alerts()).isEmpty();
    }

    @Test
    void shouldAssumeACautiousLoadWhenTheMeterFails() {
        Garage metered = new Garage(Site.of("metered", Garage.BERLIN, 10, Garage.FREE, Charger.of("", 230, 1, 32))
                .withMeter(new Meter(false, Duration.ofMinutes(2), 7.0, 230, 1)));
        metered.buildingKw = 1.0;
        metered.pass(1);
        metered.plugIn("A");
        assertThat(metered.limitAmps("A")).isEqualTo(32);

        metered.buildingKw = null;
        metered.pass(2);

        assertThat(metered.limitAmps("A")).isEqualTo(13);
        assertThat(metered.alerts()).containsExactly(Alert.Kind.METER_STALE);
    }

    @Test
    void shouldApplyALowerRatingWithoutLosingTheSession() {
        garage.plugIn("A");
        garage.pass(30);

        garage.restart(Garage.sharing(20, 2, Garage.FREE));

        assertThat(garage.limitAmps("A")).isEqualTo(20);
        assertThat(garage.setpoint("B").fallbackAmps()).isEqualTo(10);
        assertThat(garage.view("A").energyKwh()).isCloseTo(3.68, within(0.01));
    }

    private Setpoint latestFor(String charger) {
        return garage.all(Setpoint.class).stream()
                .filter(each -> each.connector().equals(Garage.id(charger)))
                .reduce((first, second) -> second)
                .orElseThrow();
    }
}
