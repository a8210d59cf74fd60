package dev.highwater.connectors.ocpp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.avro.ConnectorStatus;
import dev.highwater.connectors.ocpp.rpc.OcppVersion;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Connectors that are out of order. */
class FaultsTest extends ModelFixture {
    private void assertFault(String errorCode) {
        time.pass(1);
        assertThat(latest().getErrorCode()).isEqualTo(errorCode);
        assertThat(latest().getStatus() == ConnectorStatus.FAULTED).isEqualTo(errorCode != null);
    }

    private void status16(int connectorId, String status, String codes) {
        charger.call("StatusNotification", "{connectorId:%d,status:'%s',%s}".formatted(connectorId, status, codes));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "1 | Faulted     | errorCode:'GroundFailure'                    | GroundFailure",
                "1 | Faulted     | errorCode:'OtherError',vendorErrorCode:'E42' | OtherError (E42)",
                "1 | Faulted     | errorCode:'NoError'                          | Faulted",
                "1 | Unavailable | errorCode:'NoError'                          | Unavailable",
                "0 | Faulted     | errorCode:'HighTemperature'                  | HighTemperature",
                "1 | Available   | errorCode:'WeakSignal'                       |"
            })
    void shouldShowAFaultAcrossAReconnectUntilItEnds(int connectorId, String status, String codes, String shown) {
        model(OcppVersion.V16).ignores.add("TriggerMessage");
        boot();

        status16(connectorId, status, codes);
        assertFault(shown);
        disconnect();
        connect();
        assertFault(shown);

        status16(connectorId, "Available", "errorCode:'NoError'");
        assertFault(null);
    }

    @ParameterizedTest
    @EnumSource
    void shouldKeepTheSessionThroughAFaultAndTheFaultAfterTheSession(OcppVersion version) {
        model(version);
        charge();
        charger.authorised = false;

        charger.say("Faulted", 1);
        time.pass(300);
        assertFault("Faulted");
        assertThat(latest().getSessionId()).isEqualTo(charger.transactionId);
        charger.stop();

        assertFault("Faulted");
        assertThat(latest().getSessionId()).isNull();
    }

    @Test
    void shouldStrandNoCarAtAChargerThatNeverSaysItIsBackInService() {
        model(OcppVersion.V16);
        boot();
        status16(0, "Unavailable", "errorCode:'NoError'");

        arrive();

        assertFault(null);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void shouldTakeTheCodeOfAFaultFromItsEventWhicheverComesFirst(boolean eventFirst) {
        model(OcppVersion.V201);
        boot();
        Runnable status = () -> charger.say("Faulted", 1);
        Runnable event = () -> charger.call(
                "NotifyEvent",
                "{eventData:[{component:{name:'RCD',evse:{id:1}},variable:{name:'Tripped'},actualValue:'true',techCode:'F7'}]}");

        (eventFirst ? List.of(event, status) : List.of(status, event)).forEach(Runnable::run);

        assertFault("F7");
    }

    @Test
    void shouldCallAnEvseUnavailableOnlyWhenAllItsPlugsAre() {
        model(OcppVersion.V201);
        boot();
        charger.say("Available", 2);

        charger.say("Unavailable", 1);
        assertFault(null);
        charger.say("Unavailable", 2);
        assertFault("Unavailable");
    }
}
