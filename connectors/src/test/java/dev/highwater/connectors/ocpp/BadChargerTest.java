package dev.highwater.connectors.ocpp;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.avro.AckResult;
import dev.highwater.avro.ConnectorStatus;
import dev.highwater.connectors.ocpp.server.SocketServer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Frames that are wrong, too large or too many. */
class BadChargerTest extends GatewayFixture {
    @ParameterizedTest
    @CsvSource({"ocpp1.6, FormationViolation", "ocpp2.0.1, FormatViolation"})
    void shouldAnswerBadCallsInEachVersionsSpellingAndCarryOn(String version, String code) {
        ScriptedCharger charger = boot(version);

        charger.write("TAG-1 {");
        charger.write("[".repeat(5000));
        JsonNode malformed =
                charger.exchange("x", "[2,\"x\",\"Heartbeat\",\"TAG-1\"]").join();
        JsonNode unknown = charger.send("MakeCoffee", "{}").join();

        assertThat(malformed.path(2).asText()).isEqualTo(code);
        assertThat(unknown.path(2).asText()).isEqualTo("NotImplemented");
        assertThat(charger.frames.toString()).doesNotContain("TAG-1");
        assertThat(count("faults", "kind", "malformed_frame")).isEqualTo(3);
        assertThat(charger.call("Heartbeat", "{}").path("currentTime").asText()).isEqualTo(now.toString());
    }

    @Test
    void shouldAnswerATransactionWhoseDataLookWrong() {
        ScriptedCharger charger = boot(V16);

        assertThat(charger.call("StartTransaction", "{connectorId:'x',meterStart:[],timestamp:7}")
                        .path("transactionId")
                        .asInt())
                .isPositive();
        assertThat(charger.call("MeterValues", "{connectorId:1,meterValue:[{sampledValue:[{value:'NaN'},3]},null]}"))
                .isEmpty();
    }

    @Test
    void shouldCloseTheLinkOnAnOversizedMessage() {
        ScriptedCharger charger = boot(V16);

        charger.write("x".repeat(SocketServer.MAX_MESSAGE_BYTES + 1));

        assertThat(charger.closed.join()).isIn(1009, 1006);
        until(() -> latest().getStatus() == ConnectorStatus.OFFLINE);
        assertThat(count("faults", "kind", "oversized_frame")).isEqualTo(1);
    }

    @Test
    void shouldReadAFloodSlowlyWhileServingAnotherCharger() {
        log.append(site("lot", cp1, charger("CP2")));
        ScriptedCharger flooder = scripted().connect(url("CP2"), handshake -> handshake.subprotocols(V16));
        List<CompletableFuture<JsonNode>> flood = IntStream.range(0, 600)
                .mapToObj(each -> flooder.send("Heartbeat", "{}"))
                .toList();
        until(() -> count("faults", "kind", "throttled_frame") > 0);

        assertThat(apply(start(boot(V16)), 20, 16).getResult()).isEqualTo(AckResult.ACCEPTED);

        assertThat(flood.get(599)).isNotDone();
        assertThat(flood.get(110).join().path(0).asInt()).isEqualTo(3);
    }
}
