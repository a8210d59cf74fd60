package dev.highwater.optimizer.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.output.Alert;
import dev.highwater.optimizer.output.DemandPeak;
import dev.highwater.optimizer.output.FinishedSession;
import dev.highwater.optimizer.output.LotSnapshot;
import dev.highwater.optimizer.output.Output;
import dev.highwater.optimizer.output.Setpoint;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClocksTest {
    private final FieldLot lot = BuildingTest.busy(false, 10, 0);

    @ParameterizedTest
    @ValueSource(ints = {-200, -3600, -30 * 86_400, 3600, 400 * 86_400})
    void shouldFollowAMeterWhoseClockHasJumped(int seconds) {
        lot.meterAheadSeconds = seconds;
        lot.buildingKw = 70;
        lot.passMinutes(5);

        assertThat(lot.secondsOver).isLessThan(60);
        assertThat(lot.snapshot().alerts())
                .extracting(Alert::kind, Alert::subject)
                .containsExactly(tuple(Alert.Kind.CLOCK_JUMPED, "meter"));
        lot.passMinutes(62);
        assertThat(lot.snapshot().alerts()).isEmpty();
    }

    @Test
    void shouldNotTakeARepeatedOldReadingForAClockSetBack() {
        MeterReading old = MeterReading.of(lot.now.minusSeconds(600), 1);
        lot.meterWorks = false;
        for (int repeat = 0; repeat < 30; repeat++) {
            lot.pass(10);
            lot.tell(old);
        }

        assertThat(lot.snapshot().buildingKw()).isEqualTo(25);
    }

    @ParameterizedTest(name = "{0} minutes ahead; restarted: {1}")
    @CsvSource({"5, false", "120, true", "120, false", "43200, true", "576000, false"})
    void shouldCarryOnWithAllItKnewAfterAHostsClockRanAhead(int minutes, boolean restarted) {
        Instant tomorrow = lot.now.plus(Duration.ofDays(1));
        lot.tell(new DrSignal(
                "cap", DrSignal.Kind.SITE_CAP, 50, tomorrow, tomorrow.plusSeconds(3600), lot.now, false, null));
        double peakKw = lot.snapshot().peaks().get(0).measuredKw();
        lot.now = lot.now.plus(Duration.ofMinutes(minutes));
        lot.pass(60);
        lot.now = lot.now.minus(Duration.ofMinutes(minutes));
        if (restarted) {
            lot.restart(lot.site);
        }
        lot.secondsOver = 0;
        lot.buildingKw = 70;
        lot.passMinutes(10);

        // The reading that first shows the corrected time may be lost.
        assertThat(lot.secondsOver).isLessThan(2 * lot.meterSeconds + 5);
        assertThat(lot.chargingKw()).isGreaterThan(28);
        LotSnapshot snapshot = lot.snapshot();
        assertThat(Duration.between(snapshot.time(), lot.now)).isBetween(Duration.ZERO, Duration.ofSeconds(10));
        assertThat(snapshot.alerts())
                .extracting(Alert::kind, Alert::subject)
                .containsExactly(tuple(Alert.Kind.CLOCK_JUMPED, ""));
        assertThat(snapshot.peaks().get(0).measuredKw()).isBetween(peakKw, 100.5);
        assertThat(snapshot.drSignals()).hasSize(1);
        assertThat(snapshot.connectors())
                .allSatisfy(view -> assertThat(view.energyKwh())
                        .isCloseTo(lot.chargers.get(view.id().chargerId()).car.kwh, within(0.1)));
        assertThat(lot.all(Setpoint.class)).extracting(Setpoint::sequence).doesNotHaveDuplicates();
    }

    @Test
    void shouldNotSetTheClockBackForNewsFromABacklog() {
        SiteController controller = new SiteController(lot.site, List.of());
        List<Output> outputs = new ArrayList<>();
        controller.step(lot.now, outputs);
        controller.observe(MeterReading.of(lot.now, 5), lot.now.minusSeconds(3600), outputs);
        controller.step(lot.now, outputs);

        assertThat(controller.snapshot().time()).isEqualTo(lot.now);
        assertThat(controller.snapshot().alerts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {12, 400})
    void shouldKeepThePeakThroughAHostsClockThatIsDaysBehindForAMoment(int days) {
        double peakKw = lot.snapshot().peaks().get(0).measuredKw();
        lot.buildingKw = 5;
        lot.chargers.values().forEach(charger -> charger.car = null);
        lot.now = lot.now.minus(Duration.ofDays(days));
        lot.passMinutes(2);
        lot.now = lot.now.plus(Duration.ofDays(days));
        lot.passMinutes(2);

        assertThat(lot.snapshot().peaks())
                .singleElement()
                .extracting(DemandPeak::measuredKw)
                .isEqualTo(peakKw);
    }

    @Test
    void shouldEndASessionThoughItsChargersClockWasJustSetBack() {
        lot.tell(new Telemetry(
                Garage.id("A"),
                lot.now.minusSeconds(100),
                Telemetry.Status.AVAILABLE,
                "s1",
                0.0,
                List.of(),
                null,
                null,
                false));

        assertThat(lot.all(FinishedSession.class))
                .extracting(FinishedSession::sessionId)
                .containsExactly("s1");
    }
}
