package dev.highwater.connectors.ocpp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.avro.ChargerTelemetry;
import dev.highwater.avro.ConnectorStatus;
import dev.highwater.avro.OcppCharger;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

/** The sessions of an OCPP 1.6 charger. */
class TransactionsTest extends GatewayFixture {
    private static final String DRAWING = "{measurand:'Power.Active.Import',value:'7000'}";

    @Test
    void shouldReportAStayFromStartToStopUnderAPseudonym() {
        ScriptedCharger charger = boot(V16);
        status(charger, "Preparing");
        String session = start(charger);
        status(charger, "Charging");
        status(charger, "Finishing");
        stopTransaction(charger, session, 4500);

        List<ChargerTelemetry> stay =
                telemetry().stream().filter(each -> !each.getReconnected()).toList();
        assertThat(stay)
                .extracting(ChargerTelemetry::getStatus, ChargerTelemetry::getSessionId)
                .containsExactly(
                        tuple(ConnectorStatus.AVAILABLE, null),
                        tuple(ConnectorStatus.PLUGGED_IN, session),
                        tuple(ConnectorStatus.CHARGING, session),
                        tuple(ConnectorStatus.PLUGGED_IN, session),
                        tuple(ConnectorStatus.AVAILABLE, session));
        assertThat(stay).extracting(ChargerTelemetry::getTime).isSorted().doesNotHaveDuplicates();
        assertThat(latest().getSessionEnergyKwh()).isEqualTo(3.5);
        assertThat(latest().getDriverId()).isEqualTo(PSEUDONYMS.of("TAG-1"));
        assertThat(log.all(SpecificRecord.class).toString()).doesNotContain("TAG-1");
    }

    @Test
    void shouldKeepOneSessionWhenTheStatusComesBeforeTheStart() {
        ScriptedCharger charger = boot(V16);
        status(charger, "Charging");
        String session = latest().getSessionId();

        String transaction = start(charger);
        apply(session, 20, 16);

        assertThat(latest().getSessionId()).isEqualTo(session);
        assertThat(charger.carProfile().profile().path("transactionId").asText())
                .isEqualTo(transaction);
    }

    @Test
    void shouldGiveARepeatedStartTheSameIdAcrossAGatewayRestart() {
        String time = now.toString();
        String session = start(boot(V16), time, 1000);
        restartGateway();
        ScriptedCharger charger = reconnect("Charging");

        assertThat(start(charger, time, 1000)).isEqualTo(session);
        assertThat(sample(charger, session, "{value:'1500'}"))
                .extracting(ChargerTelemetry::getSessionId, ChargerTelemetry::getSessionEnergyKwh)
                .containsExactly(session, 0.5);
        assertThat(start(charger, time, 1500)).isNotEqualTo(session);
    }

    @Test
    void shouldNotLetClosingMeterValuesReviveAnEndedSession() {
        ScriptedCharger charger = boot(V16);
        String session = start(charger);
        stopTransaction(charger, session, 2000);
        assertThat(sample(charger, "null", DRAWING).getStatus()).isEqualTo(ConnectorStatus.AVAILABLE);
        restartGateway();

        ChargerTelemetry late = sample(reconnect("Finishing"), session, DRAWING);

        assertThat(late)
                .extracting(ChargerTelemetry::getStatus, ChargerTelemetry::getSessionId, ChargerTelemetry::getPowerKw)
                .containsExactly(ConnectorStatus.AVAILABLE, null, null);
    }

    @Test
    void shouldAcknowledgeAStopWithMinusOneAndCloseTheSessionFromTheStatus() {
        ScriptedCharger charger = boot(V16);
        status(charger, "Available");
        start(charger, now.minusSeconds(3600).toString(), 0);
        assertThat(latest().getStatus()).isEqualTo(ConnectorStatus.PLUGGED_IN);

        stopTransaction(charger, "-1", 5000);

        assertThat(latest().getStatus()).isEqualTo(ConnectorStatus.AVAILABLE);
    }

    @Test
    void shouldAskForTheStatusWhenAStopCannotBePlaced() {
        ScriptedCharger charger = boot(V16);
        start(charger);

        stopTransaction(charger, "-1", 5000);
        until(() -> charger.actions().contains("TriggerMessage"));
        status(charger, "Available");

        assertThat(latest().getStatus()).isEqualTo(ConnectorStatus.AVAILABLE);
    }

    @Test
    void shouldAdoptATransactionFromBeforeTheFirstContact() {
        ScriptedCharger charger = boot(V16);

        assertThat(sample(charger, "77", DRAWING).getSessionId()).isEqualTo("77");
        apply("77", 20, 16);

        assertThat(charger.received("ClearChargingProfile").toString()).contains("\"TxProfile\"");
        assertThat(charger.carProfile().profile().path("transactionId").asInt()).isEqualTo(77);
    }

    @Test
    void shouldAnswerATransactionOnlyOnceItIsInKafka() {
        ScriptedCharger charger = boot(V16);
        log.down = true;

        CompletableFuture<JsonNode> reply =
                charger.send("StartTransaction", "{connectorId:1,idTag:'A',meterStart:0,timestamp:'" + now + "'}");
        charger.call("Heartbeat", "{}");
        charger.call("Heartbeat", "{}");
        assertThat(reply).isNotDone();
        log.down = false;

        String id = reply.join().path(2).path("transactionId").asText();
        assertThat(latest().getSessionId()).isEqualTo(id);
        assertThat(log.all(OcppCharger.class).toString()).contains(id);
    }

    @Test
    void shouldGiveAConnectorThatTheSiteFileOmitsNoCurrent() {
        ScriptedCharger charger = boot(V16);

        charger.call("StatusNotification", "{connectorId:2,errorCode:'NoError',status:'Available'}");

        until(() -> charger.lastProfile().id() == 21);
        assertThat(charger.lastProfile().limits()).containsExactly("0");
    }
}
