package dev.highwater.connectors.ocpp;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.avro.AckResult;
import dev.highwater.avro.ChargerTelemetry;
import dev.highwater.avro.ConnectorStatus;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Links that break, gateways that restart, and chargers that move between gateways. */
class ReconnectingTest extends GatewayFixture {
    @Test
    void shouldResendTheProfilesAndTellTheControllerOnEveryConnect() {
        ScriptedCharger first = boot(V16);
        String session = start(first);
        apply(session, 0, 16);
        first.disconnect();
        until(() -> latest().getStatus() == ConnectorStatus.OFFLINE);
        now = now.plusSeconds(1);

        ScriptedCharger silent = connect(scripted(), V16);

        until(() -> silent.profiles().size() == 2);
        assertThat(silent.carProfile().limits()).containsExactly("0", "16");
        assertThat(latest())
                .extracting(ChargerTelemetry::getReconnected, ChargerTelemetry::getSessionId)
                .containsExactly(true, session);
    }

    @Test
    void shouldAnnounceEveryConnectorAtABootAndReportEachOfflineWhenTheGatewayStops() {
        cp1.setConnectors(2);
        boot(V16);
        assertThat(telemetry())
                .allMatch(ChargerTelemetry::getReconnected)
                .extracting(ChargerTelemetry::getConnectorId)
                .endsWith(1, 2);

        restartGateway();

        assertThat(telemetry())
                .filteredOn(each -> each.getStatus() == ConnectorStatus.OFFLINE)
                .extracting(ChargerTelemetry::getConnectorId)
                .containsExactly(1, 2);
    }

    @Test
    void shouldNotSendAStaleLimitFromAGatewayThatLagsBehind() {
        ScriptedCharger first = boot(V16);
        String session = start(first);
        apply(session, 32, 16);
        startGateway();
        backbone.fallBehind();
        apply(session, 8, 16);

        ScriptedCharger moved = connect(scripted(), V16);
        CompletableFuture<JsonNode> status = moved.send("StatusNotification", "{connectorId:1,status:'Charging'}");
        moved.call("Heartbeat", "{}");
        assertThat(status).isNotDone();
        backbone.catchUp();

        until(() -> moved.profiles().size() == 2);
        assertThat(moved.carProfile().limits()).containsExactly("8", "16");
    }

    @Test
    void shouldNotReportAChargerOfflineThatHasMovedToAnotherGateway() {
        ScriptedCharger halfOpen = boot(V16);
        OcppGateway left = gateway();
        startGateway();

        reconnect("Available");

        assertThat(halfOpen.closed.join()).isEqualTo(1000);
        left.close();
        assertThat(telemetry()).extracting(ChargerTelemetry::getStatus).doesNotContain(ConnectorStatus.OFFLINE);
    }

    @Test
    void shouldReplaceAnEarlierLinkToTheSameGateway() {
        ScriptedCharger halfOpen = boot(V16);

        ScriptedCharger fresh = reconnect("Available");

        assertThat(halfOpen.closed.join()).isEqualTo(1000);
        assertThat(apply(null, 0, 16).getResult()).isEqualTo(AckResult.ACCEPTED);
        assertThat(fresh.lastProfile().limits()).containsExactly("0", "16");
        assertThat(latest().getStatus()).isEqualTo(ConnectorStatus.AVAILABLE);
    }

    @Test
    void shouldKeepTheFallbackOfASetpointTooOldToBeRead() {
        boot(V16);
        apply(null, 0, 16);
        log.forgetSetpoints();
        restartGateway();
        now = now.plus(Duration.ofHours(5));

        assertThat(reconnect("Available").lastProfile().limits()).containsExactly("16");
    }

    @Test
    void shouldGiveThePresentTimeInABootReplyThatWaitedForKafka() {
        ScriptedCharger charger = boot(V16);
        log.down = true;
        CompletableFuture<JsonNode> reply = charger.send("BootNotification", "{}");
        charger.call("Heartbeat", "{}");

        now = now.plusSeconds(120);
        log.down = false;

        assertThat(reply.join().path(2).path("currentTime").asText()).isEqualTo(now.toString());
    }

    @Test
    void shouldDropAChargerThatItsSiteNoLongerLists() {
        ScriptedCharger charger = boot(V16);

        log.append(site("lot", charger("CP2")));

        assertThat(charger.closed.join()).isEqualTo(1012);
    }
}
