package dev.highwater.connectors.ocpp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.avro.AckResult;
import dev.highwater.avro.OcppProfileForm;
import dev.highwater.avro.Setpoint;
import dev.highwater.avro.SetpointAck;
import dev.highwater.connectors.ocpp.quirk.QuirkTable;
import dev.highwater.connectors.ocpp.rpc.OcppVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Finding out what a charger accepts, with no quirk entry. */
class LearningTest extends ModelFixture {
    private static final Predicate<SentProfile> IN_AMPS = profile -> !profile.inWatts();

    static Stream<Arguments> everyFormAndRoute() {
        return Stream.of(OcppVersion.values())
                .flatMap(version -> IntStream.range(0, 16)
                        .mapToObj(bits ->
                                Arguments.of(version, (bits & 1) > 0, (bits & 2) > 0, (bits & 4) > 0, (bits & 8) > 0)));
    }

    @ParameterizedTest
    @MethodSource("everyFormAndRoute")
    void shouldFindTheOneFormThatWorksAndRememberItInTheNextGateway(
            OcppVersion version, boolean watts, boolean phases, boolean relative, boolean defaultOnly) {
        model(version).zeroEndsTransaction = true;
        charger.firmware.refuses = profile -> profile.inWatts() != watts
                || profile.namesPhases() != phases
                || profile.relative() != relative
                || (defaultOnly && !profile.isDefault());
        // A Relative default starts afresh with each car, so it can never safely offer more than the fallback.
        double expectedAmps = relative && defaultOnly ? 8 : 20;

        charge();
        assertThat(charger.amps()).isEqualTo(expectedAmps);
        assertThat(log.all(SetpointAck.class)).allMatch(ack -> ack.getResult() == AckResult.ACCEPTED);
        charger.leave();
        disconnect();
        charger.firmware.refused.clear();
        charge();
        limit(7);

        assertThat(charger.amps()).isEqualTo(7);
        assertThat(charger.firmware.refused).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void shouldReadOneSettingAtATimeWhenSeveralAreRefused(OcppVersion version) {
        model(version).firmware.settingsPerRead = 1;
        charger.firmware.settings.putAll(Map.of(
                "RateUnit",
                "W",
                "ChargingScheduleAllowedChargingRateUnit",
                "Power",
                "TxUpdatedInterval",
                "900",
                "MeterValueSampleInterval",
                "900"));

        charge();

        assertThat(charger.firmware.held).hasSize(2).allMatch(SentProfile::inWatts);
        assertThat(charger.asked).containsOnlyOnce(charger.v16 ? "ChangeConfiguration" : "SetVariables");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void shouldLearnNothingFromAPassingRefusal(int refusals) {
        model(OcppVersion.V16);
        boot();
        charger.firmware.refuses = profile -> charger.firmware.refused.size() < refusals;

        arrive();

        assertThat(charger.amps()).isEqualTo(20);
        assertThat(stored().getTransactionForm()).isEqualTo(new OcppProfileForm(false, true, false, null));
        assertThat(stored().getDefaultForm()).isEqualTo(stored().getTransactionForm());
        assertThat(stored().getTransactionRefusal()).isNull();
    }

    @Test
    void shouldTestARefusalAgainLessAndLessOftenAndDropItOnceItEnds() {
        model(OcppVersion.V201).firmware.refuses = IN_AMPS.or(profile -> !profile.isDefault());
        charger.sampleSeconds = 3600;
        charge();
        charger.firmware.refused.clear();
        for (int round = 0; round < 16; round++) {
            time.pass(300);
            limit(10 + round);
        }
        assertThat(charger.firmware.refused).filteredOn(SentProfile::isDefault).hasSizeBetween(2, 4);

        charger.firmware.refuses = profile -> false;
        time.pass(5000);
        limit(12);

        assertThat(stored().getTransactionRefusal()).isNull();
        assertThat(charger.firmware.held).hasSize(2).allMatch(IN_AMPS);
    }

    @Test
    void shouldForgetWhatItLearnedWithNewFirmware() {
        model(OcppVersion.V16).firmware.refuses = IN_AMPS;
        boot();
        disconnect();
        charger.firmware.refuses = profile -> false;
        charger.firmware.version = "1.1";

        boot();

        assertThat(stored().getDefaultForm().getWatts()).isFalse();
        assertThat(charger.asked).filteredOn("ClearChargingProfile"::equals).hasSize(2);
    }

    @Test
    void shouldNotVaryWhatAQuirkLaysDown(@TempDir Path directory) throws IOException {
        config.setModel("mine");
        quirks = QuirkTable.extendedBy(Files.writeString(directory.resolve("quirks.yaml"), "mine: {unit: amps}"));
        model(OcppVersion.V16).firmware.refuses = IN_AMPS;

        boot();

        assertThat(lastAck().getResult()).isEqualTo(AckResult.REJECTED);
        assertThat(charger.firmware.held).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void shouldSteerAChargerThatHoldsOneProfileThroughItsDefault(OcppVersion version) {
        model(version).firmware.room = 1;
        charger.firmware.settings.put("MaxChargingProfilesInstalled", "1");

        charge();

        assertThat(charger.amps()).isEqualTo(20);
        assertThat(charger.firmware.refused.isEmpty()).as("only 1.6 can say so").isEqualTo(charger.v16);
        charger.leave();
        time.pass(5);
        assertThat(charger.firmware.offeredAmps(time.now(), time.now())).isZero();
    }

    @Test
    void shouldRejectSetpointsForAConnectorThatTheChargerHasNoRoomFor() {
        config.setConnectors(2);
        model(OcppVersion.V16).firmware.settings.put("MaxChargingProfilesInstalled", "1");
        boot();
        Setpoint second = GatewayFixture.setpoint(99, null, 0, time.now().plusSeconds(600), 8);
        second.setConnectorId(2);

        log.append(second);
        time.pass(10);

        assertThat(lastAck().getResult()).isEqualTo(AckResult.REJECTED);
        assertThat(charger.firmware.held).extracting(SentProfile::id).containsExactly(11);
    }

    @ParameterizedTest
    @EnumSource
    void shouldConfirmACutThroughTheDefaultOnlyOnceItsOwnEarlierProfileIsGone(OcppVersion version) {
        model(version);
        charge();
        charger.firmware.refuses = profile -> !profile.isDefault();
        charger.ignores.add("ClearChargingProfile");
        limit(10);
        time.pass(20);
        assertThat(lastAck().getResult()).isEqualTo(AckResult.NO_ANSWER);

        charger.ignores.clear();
        limit(10);

        assertThat(lastAck().getResult()).isEqualTo(AckResult.ACCEPTED);
        assertThat(charger.amps()).isEqualTo(10);
        assertThat(stored().getTransactionRefusal()).isNull();
    }

    @Test
    void shouldLimitTheCarButConfirmNothingWhereDefaultsAreRefused() {
        model(OcppVersion.V201).firmware.refuses = IN_AMPS.or(SentProfile::isDefault);

        charge();

        assertThat(charger.amps()).isEqualTo(20);
        assertThat(log.all(SetpointAck.class))
                .extracting(SetpointAck::getResult)
                .containsOnly(AckResult.REJECTED, AckResult.NO_ANSWER);
    }
}
