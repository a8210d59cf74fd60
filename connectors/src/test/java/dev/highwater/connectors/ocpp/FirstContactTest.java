package dev.highwater.connectors.ocpp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.avro.AckResult;
import dev.highwater.avro.ChargerTelemetry;
import dev.highwater.avro.ConnectorStatus;
import dev.highwater.avro.SetpointAck;
import dev.highwater.connectors.ocpp.rpc.OcppVersion;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A charger is not relied on until it has answered. */
class FirstContactTest extends ModelFixture {
    private void alreadyCharging(OcppVersion version) {
        model(version).firmware.leave(Firmware.TRANSACTION, 32);
        charger.plugged = true;
        charger.authorised = true;
        charger.transactionId = "4711";
        charger.sampleSeconds = 600;
    }

    @ParameterizedTest
    @EnumSource
    void shouldFindAndLimitACarThatASilentChargerIsAlreadyCharging(OcppVersion version) {
        alreadyCharging(version);
        charger.zeroEndsTransaction = true;
        charger.plug = 2;

        connect();
        time.pass(4);

        assertThat(charger.amps()).isEqualTo(20);
        assertThat(lastAck().getResult()).isEqualTo(AckResult.ACCEPTED);
        time.pass(1300);
        assertThat(charger.amps()).isEqualTo(20);
        assertThat(sessionIds()).hasSize(1);
    }

    @Test
    void shouldReplaceTheReadingFromBeforeACarsFirstLimit() {
        alreadyCharging(OcppVersion.V16);

        boot();
        time.pass(5);

        assertThat(telemetry())
                .extracting(ChargerTelemetry::getPowerKw)
                .contains(7.36)
                .endsWith(4.6);
    }

    @ParameterizedTest
    @EnumSource
    void shouldSayUnknownUntilAChargerThatCannotBeAskedSpeaks(OcppVersion version) {
        model(version).ignores.add("TriggerMessage");

        connect();
        time.pass(300);
        assertThat(telemetry()).isNotEmpty().allMatch(each -> each.getStatus() == ConnectorStatus.UNKNOWN);
        assertThat(charger.firmware.held).hasSize(1);

        charger.status(1);
        time.pass(1);
        assertThat(latest().getStatus()).isEqualTo(ConnectorStatus.AVAILABLE);
    }

    @ParameterizedTest
    @EnumSource
    void shouldNotSayUnknownOfAChargerThatSpeaksPromptlyOrHasSpokenBefore(OcppVersion version) {
        model(version);
        boot();
        disconnect();
        charger.ignores.add("TriggerMessage");

        connect();
        time.pass(60);

        assertThat(telemetry()).extracting(ChargerTelemetry::getStatus).doesNotContain(ConnectorStatus.UNKNOWN);
        assertThat(telemetry().get(0).getReconnected()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "V16, 1",
        "V16, 4",
        "V201, 7",
        "V16, 14",
        "V16, 17",
        "V16, 20",
        "V201, 20",
        "V16, 25",
        "V201, 28",
        "V16, 40"
    })
    void shouldFinishEveryStepWithASlowChargerAndConfirmNothingBefore(OcppVersion version, double answerSeconds) {
        alreadyCharging(version);
        charger.firmware.leave(Firmware.DEFAULT, 32);
        charger.firmware.settings.putAll(Map.of("RateUnit", "W", "ChargingScheduleAllowedChargingRateUnit", "Power"));
        charger.answerSeconds = answerSeconds;

        connect();
        charger.boot();
        for (int second = 0; second < 15 * answerSeconds + 60; second++) {
            time.pass(1);
            if (log.all(SetpointAck.class).stream().anyMatch(ack -> ack.getResult() == AckResult.ACCEPTED)) {
                assertThat(charger.amps()).isLessThanOrEqualTo(20);
            }
        }

        assertThat(charger.amps()).isEqualTo(20);
        assertThat(lastAck().getResult()).isEqualTo(AckResult.ACCEPTED);
        assertThat(charger.firmware.held).allMatch(each -> each.id() < 900 && each.inWatts());
    }

    @ParameterizedTest
    @EnumSource
    void shouldClearAgainWhenTheFirstRequestIsLost(OcppVersion version) {
        alreadyCharging(version);
        charger.ignores.add("ClearChargingProfile");
        connect();
        time.pass(10);
        assertThat(lastAck().getResult()).isEqualTo(AckResult.NO_ANSWER);
        assertThat(stored().getCleared()).isFalse();

        charger.ignores.clear();
        time.pass(30);

        assertThat(charger.amps()).isEqualTo(20);
        assertThat(lastAck().getResult()).isEqualTo(AckResult.ACCEPTED);
        assertThat(stored().getCleared()).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void shouldControlAChargerThatAnswersNothingButProfiles(OcppVersion version) {
        model(version)
                .ignores
                .addAll(List.of("GetConfiguration", "GetVariables", "ClearChargingProfile", "TriggerMessage"));
        connect();
        charger.plugged = true;
        charger.start();

        time.pass(3);
        assertThat(charger.amps()).isEqualTo(20);
        time.pass(120);

        assertThat(charger.amps()).isEqualTo(20);
        assertThat(lastAck().getResult()).isEqualTo(AckResult.ACCEPTED);
    }

    @ParameterizedTest
    @EnumSource
    void shouldClearALeftoverTransactionProfileFromAnEmptyConnector(OcppVersion version) {
        model(version).firmware.leave(Firmware.TRANSACTION, 32);

        charge();

        assertThat(charger.amps()).isEqualTo(20);
    }

    @ParameterizedTest
    @EnumSource
    void shouldMakeNoMoreCallsAtAReconnectThanItMust(OcppVersion version) {
        model(version)
                .firmware
                .settings
                .putAll(Map.of("RateUnit", "A", "ChargingScheduleAllowedChargingRateUnit", "Current"));
        charge();
        disconnect();
        charger.asked.clear();

        connect();
        charger.status(1);
        time.pass(60);

        assertThat(charger.asked).containsOnly("SetChargingProfile");
    }
}
