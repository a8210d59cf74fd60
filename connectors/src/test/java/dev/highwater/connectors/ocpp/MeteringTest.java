package dev.highwater.connectors.ocpp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.avro.ChargerTelemetry;
import dev.highwater.avro.ConnectorStatus;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Meter values as chargers really send them. Each session starts with the register at 1000 Wh. */
class MeteringTest extends GatewayFixture {
    private static final String POWER = "measurand:'Power.Active.Import'";
    private static final String CURRENT = "measurand:'Current.Import'";

    private ScriptedCharger charger;
    private String session;

    private ChargerTelemetry sample(String samples) {
        plugIn();
        return sample(charger, session, samples);
    }

    private void plugIn() {
        if (charger == null) {
            charger = boot(V16);
            session = start(charger);
        }
    }

    @Test
    void shouldConvertEachSampleByItsOwnUnitAndAssumeWattsAndWattHours() {
        assertThat(sample("{" + POWER + ",value:'500'},{value:'1.25',unit:'kWh'}"))
                .extracting(ChargerTelemetry::getPowerKw, ChargerTelemetry::getSessionEnergyKwh)
                .containsExactly(0.5, 0.25);
        assertThat(sample("{" + POWER + ",value:7.2,unit:'kW'},{value:'1300'}"))
                .extracting(ChargerTelemetry::getPowerKw, ChargerTelemetry::getSessionEnergyKwh)
                .containsExactly(7.2, 0.3);
    }

    @Test
    void shouldRefuseValuesBeyondTheHardware() {
        ChargerTelemetry reading =
                sample("{" + POWER + ",value:'7200',unit:'kW'},{" + CURRENT + ",value:'16000'},{value:'1020000'}");

        assertThat(reading.getPowerKw()).isNull();
        assertThat(reading.getPhaseAmps()).isEmpty();
        assertThat(reading.getSessionEnergyKwh()).isNull();
        assertThat(count("faults", "kind", "impossible_sample")).isEqualTo(2);
    }

    @Test
    void shouldUseTheTotalOrElseTheSumOfPhasesButNeverBoth() {
        cp1.setPhases(3);
        String phases = "{" + POWER + ",phase:'L1-N',value:'1000'},{" + POWER + ",phase:'L2',value:'2000'}";

        assertThat(sample(phases).getPowerKw()).isEqualTo(3);
        assertThat(sample(phases + ",{" + POWER + ",value:'3100'}").getPowerKw())
                .isEqualTo(3.1);
    }

    @Test
    void shouldMapLineToNeutralOntoTheLineAndUseNeutralOnlyAlone() {
        String neutral = "{" + CURRENT + ",phase:'N',value:'9'}";

        assertThat(sample(neutral + ",{" + CURRENT + ",phase:'L2-N',value:'10'}")
                        .getPhaseAmps())
                .containsExactly(0.0, 10.0);
        assertThat(sample(neutral).getPhaseAmps()).containsExactly(9.0);
    }

    @Test
    void shouldFallBackToCurrentTimesVoltageAndThenToTheRegisterAlone() {
        assertThat(sample("{" + CURRENT + ",value:'10'},{measurand:'Voltage',value:'240'}")
                        .getPowerKw())
                .isEqualTo(2.4);
        assertThat(sample("{" + CURRENT + ",value:'10'}").getPowerKw()).isEqualTo(2.3);
        assertThat(sample("{value:'1020'}"))
                .as("no old power lingers; the controller takes the slope")
                .extracting(ChargerTelemetry::getPowerKw, ChargerTelemetry::getSessionEnergyKwh)
                .containsExactly(null, 0.02);
    }

    @ParameterizedTest
    @CsvSource({
        // The charger's rating, then amps, volts, watts and state of charge as reported; then what is passed on.
        "217, 187.5, 800, 150000,   , 150,   ",
        "217, 375,      , 150000,   , 150,   ",
        "217, 100,   400,       ,   , 40,    ",
        "43,  75,    400, 30000,    , 30,    ",
        "43,  25,       , 20000,    , 20,    ",
        "43,  50,    460, 23000,    , 23,    ",
        "43,  50,    400,       , 40, 20,    ",
        "32,  16,    400, 11040,    , 11.04, 16",
        "32,  16,    400,       ,   , 11.04, 16",
        "32,  16,       , 3680,   40, 3.68,  16",
        "32,  16,    230, 7360,     , 7.36,  16",
        "32,  6,     230, 300,      , 0.3,   6"
    })
    void shouldLeaveOutTheBatterysCurrentButNeverAnAcCars(
            double maxAmps, String amps, String volts, String watts, String percent, double kw, Double passedAmps) {
        cp1.setPhases(3);
        cp1.setMaxAmps(maxAmps);

        ChargerTelemetry reading =
                sample("{%s,value:%s},{measurand:'Voltage',value:%s},{%s,value:%s},{measurand:'SoC',value:%s}"
                        .formatted(CURRENT, amps, volts, POWER, watts, percent));

        assertThat(reading.getPowerKw()).isEqualTo(kw);
        assertThat(reading.getPhaseAmps())
                .isEqualTo(passedAmps == null ? List.of() : Collections.nCopies(3, passedAmps));
        assertThat(count("faults", "kind", "impossible_sample")).isZero();
    }

    @Test
    void shouldZeroThePowerOnSuspend() {
        sample("{" + POWER + ",value:'7000'}");

        status(charger, "SuspendedEV");

        assertThat(latest())
                .extracting(ChargerTelemetry::getStatus, ChargerTelemetry::getPowerKw)
                .containsExactly(ConnectorStatus.SUSPENDED_BY_CAR, 0.0);
    }

    @Test
    void shouldReadExportAsImportForAModelThatMixesThemUp() {
        cp1.setModel("grizzl-e");

        assertThat(sample("{measurand:'Current.Export',value:'24'}").getPhaseAmps())
                .containsExactly(24.0);
    }

    @Test
    void shouldLetAFreshReadingOverrideASuspendedStatus() {
        plugIn();
        status(charger, "SuspendedEVSE");

        assertThat(sample("{value:'1010'}").getStatus())
                .as("energy from before the suspension")
                .isEqualTo(ConnectorStatus.SUSPENDED_BY_CHARGER);
        assertThat(sample("{value:'1030'}").getStatus()).isEqualTo(ConnectorStatus.CHARGING);
        assertThat(sample("{" + POWER + ",value:'7000'}").getStatus()).isEqualTo(ConnectorStatus.CHARGING);
        assertThat(sample("{" + POWER + ",value:'0'}").getStatus()).isEqualTo(ConnectorStatus.SUSPENDED_BY_CHARGER);
    }

    @Test
    void shouldSelectThePresentRegisterByItsContext() {
        assertThat(sample("{value:'1500',context:'Sample.Periodic'},{value:'1000',context:'Transaction.Begin'}")
                        .getSessionEnergyKwh())
                .isEqualTo(0.5);
    }

    @Test
    void shouldTreatAFallAsAResetOnceItIsConfirmedAndASmallFallAsRounding() {
        assertThat(sample("{value:'1500'}").getSessionEnergyKwh()).isEqualTo(0.5);
        assertThat(sample("{value:'1460'}").getSessionEnergyKwh()).isEqualTo(0.5);
        assertThat(sample("{value:'100'}").getSessionEnergyKwh())
                .as("it may be a stray reading")
                .isNull();
        assertThat(sample("{value:'300'}").getSessionEnergyKwh()).isEqualTo(0.8);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-03-02T10:00:30",
                "2026-03-02 11:00:30.123456+0100",
                "2026-03-02T12:00:30Z",
                "1970-01-01T00:00:05Z",
                "soon"
            })
    void shouldDateLiveReadingsByOurClockWhateverTheChargersSays(String deviceTime) {
        plugIn();
        now = now.plusSeconds(30);

        assertThat(sampleAt(charger, session, deviceTime, "{" + POWER + ",value:'7000'}"))
                .extracting(ChargerTelemetry::getTime, ChargerTelemetry::getPowerKw)
                .containsExactly(now, 7.0);
    }

    @Test
    void shouldTellASlowClockFromABacklogByItsSteadyLag() {
        charger = boot(V16);
        session = start(charger, now.minusSeconds(7200).toString(), 0);
        assertThat(latest().getStatus()).isEqualTo(ConnectorStatus.PLUGGED_IN);
        now = now.plusSeconds(10);

        assertThat(sampleAt(charger, session, now.minusSeconds(7200).toString(), "{" + POWER + ",value:'7000'}"))
                .extracting(ChargerTelemetry::getTime, ChargerTelemetry::getPowerKw)
                .containsExactly(now, 7.0);
    }

    @Test
    void shouldMergeEntriesOfOneMomentAndTakeTheNewestOfSeveral() {
        plugIn();
        String entries = "{timestamp:'%s',sampledValue:[{%s,value:'7000'}]},".formatted(now, POWER)
                + "{timestamp:'%s',sampledValue:[{value:'1400'}]},".formatted(now)
                + "{timestamp:'%s',sampledValue:[{%s,value:'100'}]}".formatted(now.minusSeconds(15), POWER);

        charger.call("MeterValues", "{connectorId:1,meterValue:[" + entries + "]}");

        assertThat(latest())
                .extracting(ChargerTelemetry::getPowerKw, ChargerTelemetry::getSessionEnergyKwh)
                .containsExactly(7.0, 0.4);
    }

    @Test
    void shouldLetReplayedSamplesFixHistoryButNotPresentLoad() {
        plugIn();
        Instant whileOffline = now.plusSeconds(600);
        now = now.plusSeconds(3600);
        charger = reconnect("Charging");

        ChargerTelemetry present =
                sampleAt(charger, session, whileOffline.toString(), "{" + POWER + ",value:'7000'},{value:'2000'}");

        assertThat(present.getPowerKw()).isNull();
        assertThat(telemetry().get(telemetry().size() - 2))
                .extracting(
                        ChargerTelemetry::getTime, ChargerTelemetry::getPowerKw, ChargerTelemetry::getSessionEnergyKwh)
                .containsExactly(whileOffline, 7.0, 1.0);
    }
}
