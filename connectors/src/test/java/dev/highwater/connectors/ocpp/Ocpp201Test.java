package dev.highwater.connectors.ocpp;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.avro.ChargerTelemetry;
import dev.highwater.avro.ConnectorStatus;
import dev.highwater.avro.DriverRequest;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** Where OCPP 2.0.1 differs. */
class Ocpp201Test extends GatewayFixture {
    private static final String EVSE = ",evse:{id:1}";

    private JsonNode event(ScriptedCharger charger, String type, int seqNo, String more) {
        return charger.call(
                "TransactionEvent",
                "{eventType:'%s',timestamp:'%s',triggerReason:'Trigger',seqNo:%d,".formatted(type, now, seqNo)
                        + "transactionInfo:{transactionId:'tx',chargingState:'Charging'}" + more + "}");
    }

    private String samples(String samples) {
        return ",meterValue:[{timestamp:'" + now + "',sampledValue:[" + samples + "]}]";
    }

    @Test
    void shouldWordAProfileAsThisVersionDoes() {
        ScriptedCharger charger = boot(
                scripted()
                        .answering(
                                "GetVariables",
                                "{getVariableResult:[{attributeStatus:'Accepted',attributeValue:'W',"
                                        + "component:{name:'SmartChargingCtrlr'},variable:{name:'RateUnit'}}]}"),
                V201);
        event(charger, "Started", 0, EVSE);

        apply("tx", 20, 10);

        assertThat(charger.carProfile().request()).isEqualTo(ScriptedCharger.json("""
                {evseId:1,chargingProfile:{id:12,transactionId:'tx',stackLevel:0,chargingProfilePurpose:'TxProfile',
                 chargingProfileKind:'Absolute',chargingSchedule:[{id:12,startSchedule:'2026-03-02T09:59:00Z',
                 chargingRateUnit:'W',chargingSchedulePeriod:[
                   {startPeriod:0,limit:4600,numberPhases:1},{startPeriod:1260,limit:2300,numberPhases:1}]}]}}"""));
    }

    @Test
    void shouldFollowATransactionThatNamesItsDriverAndItsEvseOnceEach() {
        cp1.setConnectors(2);
        ScriptedCharger charger = boot(V201);
        JsonNode reply = event(charger, "Started", 0, ",idToken:{idToken:'TAG-9',type:'ISO14443'}");
        event(charger, "Updated", 1, ",evse:{id:2}" + samples("{value:2,unitOfMeasure:{unit:'kWh'}}"));

        event(
                charger,
                "Ended",
                2,
                samples("{value:2000,context:'Transaction.Begin'},{value:35,unitOfMeasure:{multiplier:2}}"));

        assertThat(reply).isEqualTo(ScriptedCharger.json("{idTokenInfo:{status:'Accepted'}}"));
        assertThat(latest())
                .extracting(
                        ChargerTelemetry::getConnectorId,
                        ChargerTelemetry::getStatus,
                        ChargerTelemetry::getSessionId,
                        ChargerTelemetry::getSessionEnergyKwh,
                        ChargerTelemetry::getDriverId)
                .containsExactly(2, ConnectorStatus.AVAILABLE, "tx", 1.5, PSEUDONYMS.of("TAG-9"));
    }

    @Test
    void shouldNotTakeOfflineOrOvertakenEventsAsPresentLoad() {
        ScriptedCharger charger = boot(V201);
        String drawing = samples("{measurand:'Power.Active.Import',value:7000}");
        event(charger, "Started", 0, EVSE);

        event(charger, "Updated", 1, ",offline:true" + drawing);
        assertThat(latest().getPowerKw()).isNull();
        event(charger, "Updated", 3, drawing);
        assertThat(latest().getPowerKw()).isEqualTo(7);
        event(charger, "Updated", 2, drawing);
        assertThat(latest().getPowerKw()).isNull();
    }

    @Test
    void shouldTellARepeatedStartFromAnIdThatIsUsedAgain() {
        ScriptedCharger charger = boot(V201);
        event(charger, "Started", 0, EVSE);
        event(charger, "Ended", 1, "");

        event(charger, "Started", 0, EVSE);
        assertThat(latest().getStatus()).isEqualTo(ConnectorStatus.AVAILABLE);
        now = now.plusSeconds(5);
        event(charger, "Started", 0, EVSE);

        assertThat(latest().getStatus()).isEqualTo(ConnectorStatus.CHARGING);
        assertThat(latest().getSessionId()).startsWith("tx-");
    }

    @Test
    void shouldPassOnWhatTheCarSaysItNeedsAsTrusted() {
        ScriptedCharger charger = boot(V201);
        event(charger, "Started", 0, EVSE + samples("{value:1000}"));
        event(charger, "Updated", 1, samples("{value:3000}"));

        JsonNode reply = charger.call(
                "NotifyEVChargingNeeds",
                "{evseId:1,chargingNeeds:{requestedEnergyTransfer:'AC_single_phase',departureTime:'2026-03-02T17:00:00Z',"
                        + "acChargingParameters:{energyAmount:20000,evMinCurrent:8,evMaxCurrent:32,evMaxVoltage:400}}}");

        assertThat(reply.path("status").asText()).isEqualTo("Accepted");
        assertThat(log.all(DriverRequest.class))
                .containsExactly(DriverRequest.newBuilder()
                        .setSiteId("lot")
                        .setChargerId("CP1")
                        .setSessionId("tx")
                        .setDeparture(Instant.parse("2026-03-02T17:00:00Z"))
                        .setEnergyKwh(22.0)
                        .setMinAmps(8.0)
                        .setTrusted(true)
                        .build());
    }
}
