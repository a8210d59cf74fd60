package dev.highwater.connectors.ocpp;

import static dev.highwater.connectors.ocpp.ScriptedCharger.SILENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.highwater.avro.AckResult;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Chargers that need their profiles just so. */
class QuirksTest extends GatewayFixture {
    private static String configuration(String key, String value) {
        return "{configurationKey:[{key:'" + key + "',readonly:false,value:'" + value + "'}]}";
    }

    @ParameterizedTest
    @CsvSource({"Power, W, 13800", "W, W, 13800", "'Current, Power', A, 20", "'', A, 20"})
    void shouldSendWattsOnlyToAChargerThatTakesNothingElse(String allowed, String unit, String limit) {
        cp1.setPhases(3);
        ScriptedCharger charger = boot(
                scripted()
                        .answering(
                                "GetConfiguration", configuration("ChargingScheduleAllowedChargingRateUnit", allowed)),
                V16);

        apply(start(charger), 20, 0);

        assertThat(charger.carProfile().schedule().path("chargingRateUnit").asText())
                .isEqualTo(unit);
        assertThat(charger.carProfile().limits()).containsExactly(limit, "0");
        assertThat(charger.carProfile().schedule().findValuesAsText("numberPhases"))
                .containsExactly("3", "3");
    }

    @Test
    void shouldSendWattsToADcChargerThatTakesBothUnits() {
        cp1.setPhases(3);
        cp1.setMaxAmps(217);
        String both = configuration("ChargingScheduleAllowedChargingRateUnit", "Current,Power");

        assertThat(boot(scripted().answering("GetConfiguration", both), V16)
                        .lastProfile()
                        .inWatts())
                .isTrue();
    }

    @Test
    void shouldTryTheOtherUnitAfterAnInternalError() {
        ScriptedCharger charger = boot(
                scripted()
                        .answering(
                                "SetChargingProfile",
                                request -> new SentProfile(request).inWatts()
                                        ? ScriptedCharger.ACCEPTED
                                        : ScriptedCharger.INTERNAL_ERROR),
                V16);

        assertThat(apply(start(charger), 20, 16).getResult()).isEqualTo(AckResult.ACCEPTED);

        assertThat(charger.carProfile().limits()).containsExactly("4600", "3680");
    }

    @Test
    void shouldUseALateAnswerAboutTheUnit() {
        ScriptedCharger charger = connect(scripted().answering("GetConfiguration", SILENCE), V16);
        apply(start(charger), 20, 16);

        charger.answerLate("GetConfiguration", configuration("ChargingScheduleAllowedChargingRateUnit", "Power"));

        until(() -> charger.carProfile().limits().equals(List.of("4600", "3680")));
    }

    @ParameterizedTest
    @CsvSource({"8.1, 8.1", "8.19, 8.1", "16.0, 16", "20.04, 20", "500, 32", "NaN, 0", "-1, 0"})
    void shouldRoundDownToOneDecimalAndPreferWholeAmps(double amps, String written) {
        ScriptedCharger charger = boot(V16);

        apply(start(charger), amps, 6);

        assertThat(charger.carProfile().limits()).containsExactly(written, "6");
    }

    @Test
    void shouldSendRelativeProfilesToAModelThatBootsAsNeedingThem() {
        ScriptedCharger charger = connect(scripted(), V16);
        charger.call("BootNotification", "{chargePointVendor:'Wall Box Chargers',chargePointModel:'PLP1'}");
        String session = start(charger);
        now = now.plusSeconds(300);

        apply(session, 32, 16);
        SentProfile falling = charger.carProfile();
        apply(session, 0, 16);
        SentProfile rising = charger.carProfile();

        assertThat(falling.profile().path("chargingProfileKind").asText()).isEqualTo("Relative");
        assertThat(falling.schedule().has("startSchedule")).isFalse();
        assertThat(falling.fallbackSecond()).as("counted from now").isEqualTo(1200);
        assertThat(rising.fallbackSecond()).as("counted from the start").isEqualTo(1500);
    }

    @Test
    void shouldCountFromTheTransactionWhereTheModelIsKnownTo() throws IOException {
        quirks("{kind: relative-to-transaction}");
        ScriptedCharger charger = boot(V16);
        String session = start(charger);
        now = now.plusSeconds(300);

        apply(session, 32, 16);

        assertThat(charger.carProfile().fallbackSecond()).isEqualTo(1500);
    }

    @Test
    void shouldGiveEachSocketItsOwnStackLevelWhereTheModelNeedsIt() throws IOException {
        cp1.setConnectors(2);
        quirks("{stackLevel: 1, stackLevelPerConnector: true, unit: watts, omitNumberPhases: true}");

        List<SentProfile> sent = boot(V16).profiles();

        assertThat(sent)
                .extracting(each -> each.profile().path("stackLevel").asInt())
                .containsExactly(1, 2);
        assertThat(sent.toString()).contains("\"W\"").doesNotContain("numberPhases");
    }

    @Test
    void shouldLetALimitSettleBeforeConfirmingIt() throws IOException {
        quirks("{settleSeconds: 1}");
        String session = start(boot(V16));
        long before = System.nanoTime();

        assertThat(apply(session, 6, 16).getResult()).isEqualTo(AckResult.ACCEPTED);

        assertThat(Duration.ofNanos(System.nanoTime() - before)).isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    }

    @Test
    void shouldOfferNoMoreThanTheFallbackWhereAScheduleHasOnePeriod() {
        ScriptedCharger charger =
                boot(scripted().answering("GetConfiguration", configuration("ChargingScheduleMaxPeriods", "1")), V16);

        apply(start(charger), 32, 16);

        assertThat(charger.carProfile().limits()).containsExactly("16");
    }

    @Test
    void shouldAskOnceForAShortFixedListOfMeasurands() {
        ScriptedCharger charger =
                boot(scripted().answering("GetConfiguration", configuration("MeterValuesSampledData", "SoC")), V16);
        until(() -> charger.actions().contains("ChangeConfiguration"));

        apply(start(charger), 32, 16);

        assertThat(charger.received("ChangeConfiguration"))
                .containsExactly(ScriptedCharger.json("{key:'MeterValuesSampledData',"
                        + "value:'Energy.Active.Import.Register,Power.Active.Import,Current.Import'}"));
    }

    @Test
    void shouldWriteProfilesThatAreSafeOnAWrongClockAndOnARightOne() {
        Duration ahead = Duration.ofHours(2);
        ScriptedCharger charger = boot(V16);
        String session = start(charger, now.plus(ahead).toString(), 0);

        apply(session, 0, 16);
        assertThat(charger.carProfile().fallbackTime())
                .isEqualTo(now.plus(LEASE).plus(ahead));
        apply(session, 32, 16);
        assertThat(charger.carProfile().fallbackTime()).isEqualTo(now.plus(LEASE));

        sampleAt(charger, session, "1970-01-01T00:10:00Z", "{value:'5'}");
        until(() -> charger.carProfile().start().equals(Instant.parse("1970-01-01T00:09:00Z")));
        assertThat(charger.carProfile().fallbackTime()).isEqualTo("1970-01-01T00:30:00Z");
    }

    @Test
    void shouldTrustTheScheduleClockOfAModelWhoseTimestampsAloneAreWrong() throws IOException {
        quirks("{ignoreTimestamps: true}");
        ScriptedCharger charger = boot(V16);

        apply(start(charger, "1970-01-01T00:10:00Z", 0), 32, 16);

        assertThat(charger.carProfile().fallbackTime()).isEqualTo(now.plus(LEASE));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{stacklevel: 1}     | quirks.yaml:1: unknown key 'stacklevel'; the keys are",
                "{settleSeconds: -1} | settleSeconds is -1",
                "{kind: recurring}   | relative-to-transaction"
            })
    void shouldNameTheFaultInAQuirksFile(String yaml, String message) {
        assertThatIllegalArgumentException().isThrownBy(() -> quirks(yaml)).withMessageContaining(message);
    }
}
