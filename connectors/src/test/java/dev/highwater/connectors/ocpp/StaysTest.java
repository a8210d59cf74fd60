package dev.highwater.connectors.ocpp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.avro.ChargerTelemetry;
import dev.highwater.avro.ConnectorStatus;
import dev.highwater.connectors.ocpp.rpc.OcppVersion;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One stay is one session, with the right energy. */
class StaysTest extends ModelFixture {
    private static final double START_WH = 50_000;

    private void assertOneSession(double deliveredWh, double toleranceWh) {
        time.pass(60);
        List<Double> counts = telemetry().stream()
                .map(ChargerTelemetry::getSessionEnergyKwh)
                .filter(Objects::nonNull)
                .toList();
        assertThat(sessionIds()).hasSize(1);
        assertThat(telemetry())
                .filteredOn(each -> each.getSessionId() != null && each.getStatus() == ConnectorStatus.AVAILABLE)
                .isNotEmpty();
        assertThat(counts).as("the controller takes a fall for a restart").isSorted();
        assertThat(counts.get(counts.size() - 1) * 1000).isCloseTo(deliveredWh, within(toleranceWh));
    }

    private void leaveAndAssertOneSession() {
        time.pass(100);
        assertThat(charger.amps()).isEqualTo(20);
        charger.leave();
        assertOneSession(charger.registerWh - START_WH, 2);
    }

    @ParameterizedTest
    @CsvSource({
        "V16, 0",
        "V201, 0",
        "V16, 0 0 0",
        "V16, 3 7",
        "V201, 49000",
        "V16, 53000",
        "V201, 4294967295",
        "V16, -1"
    })
    void shouldPassOverStrayReadingsOfTheRegister(OcppVersion version, String strays) {
        model(version);
        charge();

        for (int round = 0; round < 2; round++) {
            Stream.of(strays.split(" ", -1))
                    .forEach(wh -> charger.sample("meterValue:[{sampledValue:[{value:" + wh + "}]}]"));
            time.pass(70);
        }

        leaveAndAssertOneSession();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 20_000, 9_000_000})
    void shouldCountOnFromARegisterThatHasReallyMoved(double newWh) {
        model(OcppVersion.V16);
        charge();
        double beforeWh = charger.registerWh - START_WH;

        charger.registerWh = newWh;
        time.pass(900);
        charger.leave();

        assertOneSession(beforeWh + charger.registerWh - newWh, 40);
    }

    @ParameterizedTest
    @CsvSource({"V16, 1, true", "V16, 8, false", "V201, 1, false", "V201, 8, false"})
    void shouldWaitForTheStopThatFollowsAStatus(OcppVersion version, int seconds, boolean triggersMeter) {
        model(version).triggersMeter = triggersMeter;
        charge();
        time.pass(15);

        charger.plugged = false;
        charger.authorised = false;
        charger.status(1);
        time.pass(seconds);
        charger.stop();

        assertOneSession(charger.registerWh - START_WH, 2);
    }

    @ParameterizedTest
    @EnumSource
    void shouldEndAStayWhoseStopNeverComes(OcppVersion version) {
        model(version);
        charge();
        charger.forgetTransaction();

        charger.leave();
        time.pass(11);

        assertThat(latest().getStatus()).isEqualTo(ConnectorStatus.AVAILABLE);
    }

    @ParameterizedTest
    @CsvSource({"V16, Available", "V16, Preparing", "V16, Unavailable", "V201, Available", "V201, Unavailable"})
    void shouldKeepASessionThroughAStatusThatPassesDuringABoot(OcppVersion version, String passing) {
        model(version).ignores.add("TriggerMessage");
        charge();
        disconnect();
        charger.authorised = false;

        connect();
        charger.boot();
        charger.say(passing, 1);
        time.pass(20);
        charger.authorised = true;
        charger.status(1);

        time.pass(300);
        leaveAndAssertOneSession();
    }

    @ParameterizedTest
    @CsvSource({"V16, 18446744073709551615, 100", "V16, -1234, 100", "V16, 77, 0", "V201, other, 100", "V201, other, 0"
    })
    void shouldFollowATransactionWhoseIdChanges(OcppVersion version, String id, int secondsBeforeTheStop) {
        model(version);
        charge();
        time.pass(10);

        charger.transactionId = id;
        time.pass(secondsBeforeTheStop);
        assertThat(charger.firmware.refused).isEmpty();
        charger.leave();

        assertOneSession(charger.registerWh - START_WH, 2);
    }

    @Test
    void shouldAskForTheRegisterAtBothEndsOfAStayWithNoTransaction() {
        model(OcppVersion.V16).keepsTransactions = false;
        charge();

        leaveAndAssertOneSession();
    }

    @ParameterizedTest
    @EnumSource
    void shouldGoByPowerUpToTheFirstRegisterWhereThatCannotBeAskedFor(OcppVersion version) {
        model(version).keepsTransactions = false;
        charger.triggersMeter = false;
        charge();
        int before = telemetry().size();
        while (latest().getSessionEnergyKwh() == null || telemetry().size() == before) {
            time.pass(1);
        }

        assertThat(latest().getSessionEnergyKwh() * 1000).isCloseTo(charger.registerWh - START_WH, within(3.0));
        charger.leave();
        time.pass(1);
        assertThat(latest().getStatus()).isEqualTo(ConnectorStatus.AVAILABLE);
        assertThat(sessionIds()).hasSize(1);
    }
}
