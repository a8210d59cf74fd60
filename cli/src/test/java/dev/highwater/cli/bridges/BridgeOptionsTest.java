package dev.highwater.cli.bridges;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.cli.Invocation;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BridgeOptionsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --bind 0.0.0.0 --roles ingest                             | needs a token
            --http-token hunter2                                      | 16 to 512
            --driver-key hunter2                                      | at least 16
            --mqtt-password hunter2                                   | need --mqtt-url
            --mqtt-url 127.0.0.1:1883                                 | --mqtt-url is not a URL
            --mqtt-url mqtt://me:hunter2@127.0.0.1                    | not in the URL
            --mqtt-url mqtts://127.0.0.1 --mqtt-ca-file pom.xml       | cannot read PEM certificates from pom.xml
            --modbus-allowed-hosts 127.0.0.1:502                      | such as 192.168.1.0/24
            --modbus-allowed-hosts 127.0.0.0/33                       | has '127.0.0.0/33'
            --openadr-client-secret hunter2                           | need --openadr-url
            --openadr-url http://me:hunter2^@127.0.0.1                | --openadr-url is not a URL
            --openadr-url http://127.0.0.1 --openadr-client-id me     | HIGHWATER_OPENADR_CLIENT_SECRET
            --openadr-url http://127.0.0.1 --openadr-version 2.0b     | 3.0 or 3.1
            --openadr-url http://127.0.0.1 --openadr-poll-interval 0s | at least a second
            """)
    void shouldRefuseBadOptionsBeforeStartingAndQuoteNoSecret(String options, String complaint, @TempDir Path data) {
        Map<String, String> environment = Map.of(
                "HIGHWATER_DATA", data.toString(),
                "HIGHWATER_HTTP_PORT", "0",
                "HIGHWATER_OCPP_PORT", "0",
                "HIGHWATER_KAFKA_PORT", "0",
                "HIGHWATER_REGISTRY_PORT", "0");

        Invocation run = Invocation.of(environment, (Object[]) ("run " + options).split(" "));

        assertThat(run.err()).contains(complaint).doesNotContain("hunter2");
        assertThat(run.status()).isEqualTo(2);
        assertThat(data).isEmptyDirectory();
    }
}
