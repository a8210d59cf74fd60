package dev.highwater.connectors.ocpp;

import static dev.highwater.connectors.ocpp.ScriptedCharger.ACCEPTED;
import static dev.highwater.connectors.ocpp.ScriptedCharger.REJECTED;
import static dev.highwater.connectors.ocpp.ScriptedCharger.SILENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.avro.AckResult;
import dev.highwater.avro.ConnectorStatus;
import dev.highwater.avro.SetpointAck;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a setpoint becomes, and what the controller is told. */
class SetpointsTest extends GatewayFixture {
    @Test
    void shouldClearLeftoversAndWriteZeroAtTheFirstContactOnly() {
        ScriptedCharger fresh = boot(V16);

        assertThat(fresh.actions())
                .containsExactly(
                        "GetConfiguration",
                        "TriggerMessage",
                        "ClearChargingProfile",
                        "SetChargingProfile",
                        "ClearChargingProfile");
        assertThat(fresh.received("ClearChargingProfile"))
                .containsExactly(
                        ScriptedCharger.json("{chargingProfilePurpose:'TxDefaultProfile'}"),
                        ScriptedCharger.json("{chargingProfilePurpose:'TxProfile',connectorId:1}"));
        assertThat(fresh.lastProfile().limits()).containsExactly("0");

        apply(null, 0, 16);
        restartGateway();
        ScriptedCharger again = boot(V16);

        assertThat(again.actions()).doesNotContain("ClearChargingProfile");
        assertThat(again.profiles().get(0).limits()).containsExactly("0", "16");
    }

    @Test
    void shouldClearLeftoversAgainWhenAnotherDeviceTakesTheId() {
        ScriptedCharger charger = boot(V16);

        charger.call("BootNotification", "{chargePointVendor:'Other',chargePointModel:'Two'}");

        until(() -> charger.received("ClearChargingProfile").size() == 4);
    }

    @Test
    void shouldEndEveryScheduleInTheFallback() {
        ScriptedCharger charger = boot(V16);

        assertThat(apply(start(charger), 32, 16).getResult()).isEqualTo(AckResult.ACCEPTED);

        List<SentProfile> sent = charger.profiles().subList(1, 3);
        assertThat(sent)
                .extracting(SentProfile::isDefault, SentProfile::limits, SentProfile::fallbackTime)
                .containsExactly(
                        tuple(false, List.of("32", "16"), now.plus(LEASE)),
                        tuple(true, List.of("0", "16"), now.plus(LEASE)));
        assertThat(sent.toString()).doesNotContain("duration", "validTo", "validFrom");
    }

    @Test
    void shouldSendABackdatedAbsoluteProfileAtLevelZero() {
        ScriptedCharger charger = boot(V16);
        apply(start(charger), 20, 16);

        assertThat(charger.profiles()).hasSize(3).allSatisfy(sent -> {
            assertThat(sent.profile().path("chargingProfileKind").asText()).isEqualTo("Absolute");
            assertThat(sent.profile().path("stackLevel").asInt(-1)).isZero();
            assertThat(sent.start()).isEqualTo(now.minusSeconds(60));
        });
    }

    @Test
    void shouldSendATransactionProfileWithItsIdAndOnlyAfterAnsweringTheStart() {
        ScriptedCharger charger = boot(V16);
        log.down = true;
        CompletableFuture<JsonNode> started =
                charger.send("StartTransaction", "{connectorId:1,idTag:'A',meterStart:0,timestamp:'" + now + "'}");
        charger.call("Heartbeat", "{}");
        long sequence = publish(null, 20, 16);
        charger.call("Heartbeat", "{}");
        log.down = false;

        ackOf(sequence);

        assertThat(charger.carProfile().profile().path("transactionId"))
                .isEqualTo(started.join().path(2).path("transactionId"));
        assertThat(charger.frames
                        .subList(0, charger.frames.indexOf(started.join()))
                        .toString())
                .doesNotContain("\"chargingProfileId\":12");
    }

    @Test
    void shouldKeepOneProfileIdPerConnectorAndPurpose() {
        cp1.setConnectors(2);
        ScriptedCharger charger = boot(V16);
        String session = start(charger);

        apply(session, 20, 16);
        apply(session, 10, 8);

        assertThat(charger.profiles()).extracting(SentProfile::id).containsExactly(11, 21, 12, 11, 12, 11);
    }

    @Test
    void shouldPauseAndResumeByReplacingTheLimitAndNothingElse() {
        ScriptedCharger charger = boot(V16);
        String session = start(charger);
        int before = charger.actions().size();

        apply(session, 0, 16);
        assertThat(charger.carProfile().limits()).containsExactly("0", "16");
        apply(session, 32, 16);

        assertThat(charger.actions().subList(before, before + 3)).containsOnly("SetChargingProfile");
        assertThat(charger.actions()).hasSize(before + 3);
    }

    @Test
    void shouldSkipAndCountWritesThatWouldChangeNothing() {
        ScriptedCharger charger = boot(V16);
        String session = start(charger);
        apply(session, 16, 16);
        now = now.plusSeconds(600);

        assertThat(apply(session, 16, 16).getResult()).isEqualTo(AckResult.ACCEPTED);
        apply(session, 32, 16);

        assertThat(count("profile.writes", "purpose", "default")).isEqualTo(2);
        assertThat(count("profile.writes", "purpose", "transaction")).isEqualTo(2);
        assertThat(count("profile.skips", "purpose", "default")).isEqualTo(2);
        assertThat(count("profile.skips", "purpose", "transaction")).isEqualTo(1);
    }

    @Test
    void shouldResendTheSameLimitToAChargerThatExceedsIt() {
        ScriptedCharger charger = boot(V16);
        String session = start(charger);
        apply(session, 16, 16);
        sample(charger, session, "{measurand:'Current.Import',value:'31'}");

        apply(session, 16, 16);

        assertThat(count("profile.writes", "purpose", "transaction")).isEqualTo(2);
    }

    @Test
    void shouldHoldTheNextCarBackWhileALimitBelowTheFallbackLasts() {
        ScriptedCharger charger = boot(V16);
        String session = start(charger);
        apply(session, 32, 16);
        now = now.plusSeconds(600);

        apply(session, 8, 16);

        SentProfile forNextCar = charger.lastProfile();
        assertThat(forNextCar.isDefault()).isTrue();
        assertThat(forNextCar.limits()).containsExactly("0", "16");
        assertThat(forNextCar.fallbackTime()).isEqualTo(now.plus(LEASE));
    }

    @Test
    void shouldBindARunningTransactionBySetpointsMadeForNoSessionOrAnEndedOne() {
        ScriptedCharger charger = boot(V16);
        String session = start(charger);
        apply(session, 32, 16);

        apply("gone", 10, 16);
        assertThat(charger.lastProfile().limits()).containsExactly("10", "16");
        apply(null, 0, 16);

        assertThat(charger.lastProfile().limits()).containsExactly("0", "16");
        assertThat(charger.carProfile().profile().path("transactionId").asText())
                .isEqualTo(session);
    }

    @Test
    void shouldStillBindATransactionThatOnlyAStatusHasEnded() {
        ScriptedCharger charger = boot(V16);
        apply(start(charger), 32, 16);
        status(charger, "Available");
        assertThat(sample(charger, "null", "{value:'1010'}").getStatus()).isEqualTo(ConnectorStatus.AVAILABLE);
        charger.answering("SetChargingProfile", request -> new SentProfile(request).isDefault() ? ACCEPTED : REJECTED);

        assertThat(apply(null, 0, 16).getResult()).isEqualTo(AckResult.ACCEPTED);

        assertThat(charger.carProfile().limits()).containsExactly("0", "16");
    }

    @Test
    void shouldSteerATransactionThatItCannotNameThroughTheDefault() {
        ScriptedCharger charger = boot(V16);
        status(charger, "Charging");

        assertThat(apply(latest().getSessionId(), 24, 16).getResult()).isEqualTo(AckResult.ACCEPTED);

        assertThat(charger.lastProfile().isDefault()).isTrue();
        assertThat(charger.lastProfile().limits()).containsExactly("24", "16");
        assertThat(charger.received("ClearChargingProfile"))
                .endsWith(ScriptedCharger.json("{chargingProfilePurpose:'TxProfile',connectorId:1}"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "{status:'Rejected'}     | {status:'Rejected'} | REJECTED",
                "{status:'NotSupported'} | error               | REJECTED",
                "{}                      | {status:'Rejected'} | NO_ANSWER",
                "{status:'Rejected'}     | {status:'Accepted'} | NO_ANSWER",
                "{status:'Rejected'}     | crash               | NO_ANSWER",
                "{status:'Rejected'}     | silence             | NO_ANSWER",
                "{status:'Accepted'}     | {}                  | NO_ANSWER"
            })
    void shouldSayRejectedOnlyWhenNoPartTookEffect(String toDefault, String toTransaction, AckResult expected) {
        settings.callTimeout(Duration.ofSeconds(toTransaction.equals(SILENCE) ? 1 : 30));
        ScriptedCharger charger = boot(V16);
        String session = start(charger);
        charger.answering(
                "SetChargingProfile", request -> new SentProfile(request).isDefault() ? toDefault : toTransaction);

        SetpointAck ack = apply(session, 20, 16);

        assertThat(ack.getResult()).isEqualTo(expected);
        assertThat(ack.getDetail()).contains("Profile: ");
    }

    @Test
    void shouldNeverApplyARejectedSetpointAgain() {
        ScriptedCharger charger = boot(V16);
        String session = start(charger);
        apply(session, 16, 16);
        charger.answering("SetChargingProfile", REJECTED);
        assertThat(apply(session, 32, 16).getResult()).isEqualTo(AckResult.REJECTED);
        restartGateway();
        ScriptedCharger again = connect(scripted(), V16);
        status(again, "Charging");
        again.call("StatusNotification", "{connectorId:1,status:'Available'}");
        until(() -> again.actions().contains("TriggerMessage"));

        assertThat(again.profiles()).isEmpty();
    }

    @Test
    void shouldNotCallASetpointRejectedThatAnEarlierLinkMayHaveApplied() {
        long sequence = apply(start(boot(V16)), 32, 16).getSequence();

        boot(scripted().answering("SetChargingProfile", REJECTED), V16);

        until(() -> acksOf(sequence).size() == 2);
        assertThat(acksOf(sequence).get(1).getResult()).isEqualTo(AckResult.NO_ANSWER);
    }

    @Test
    void shouldKeepOneCallOpenAndQueueOnlyTheNewestSetpoint() {
        ScriptedCharger charger = boot(V16);
        String session = start(charger);
        apply(session, 16, 16);
        charger.answering("SetChargingProfile", SILENCE);
        publish(session, 20, 16);
        until(() -> charger.profiles().size() == 4);
        long superseded = publish(session, 24, 16);
        long newest = publish(session, 28, 16);
        log.append(setpoint(superseded, session, 24, now.plus(LEASE), 16));
        status(charger, "Charging");
        assertThat(charger.profiles()).hasSize(4);

        charger.answering("SetChargingProfile", ACCEPTED).answerLate("SetChargingProfile", ACCEPTED);

        assertThat(ackOf(newest).getResult()).isEqualTo(AckResult.ACCEPTED);
        assertThat(charger.profiles()).hasSize(5);
        assertThat(charger.lastProfile().limits()).containsExactly("28", "16");
        assertThat(acksOf(superseded)).isEmpty();
    }

    @Test
    void shouldReportNoAnswerWhenTheLinkClosesDuringAWrite() {
        ScriptedCharger charger = boot(V16).answering("SetChargingProfile", SILENCE);
        long sequence = publish(null, 0, 16);
        until(() -> charger.profiles().size() == 2);

        charger.disconnect();

        assertThat(ackOf(sequence).getResult()).isEqualTo(AckResult.NO_ANSWER);
    }
}
