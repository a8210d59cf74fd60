package dev.highwater.testkit;

import static dev.highwater.schemas.topic.Topics.BUILDING_METER;
import static dev.highwater.testkit.Samples.PATIENCE;
import static dev.highwater.testkit.Samples.reading;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.highwater.embedded.BrokerSpec;
import dev.highwater.embedded.EmbeddedBroker;
import dev.highwater.embedded.Ports;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.client.TopicSetup;
import dev.highwater.schemas.registry.InMemorySchemaRegistry;
import dev.highwater.schemas.registry.RegistryUnavailableException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** TLS and SASL against servers that insist on them, and so not on the shared cluster. */
class SecuredClusterIT {
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";

    @TempDir
    static Path directory;

    private static TestCertificate certificate;

    @BeforeAll
    static void createCertificate() throws Exception {
        certificate = TestCertificate.createIn(directory);
    }

    @Test
    void shouldBringTlsAndSaslToEveryKindOfKafkaClient() {
        BrokerSpec spec = BrokerSpec.single(directory.resolve("kafka"), 0);
        String secured = Ports.LOOPBACK + ":" + Ports.free();
        Map<String, String> server = store("ssl.keystore");
        server.put(
                "listeners",
                "PLAINTEXT://%s,SASL_SSL://%s,CONTROLLER://127.0.0.1:%d"
                        .formatted(
                                spec.address(), secured, spec.controllerPorts().get(0)));
        server.put("listener.security.protocol.map", "PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT");
        server.put("sasl.enabled.mechanisms", "PLAIN");
        server.put("listener.name.sasl_ssl.plain.sasl.jaas.config", LOGIN + "user_ann=\"right\";");

        try (EmbeddedBroker unused = EmbeddedBroker.start(spec, server)) {
            Cluster cluster = loggingIn(secured, "right");
            TopicSetup.ensure(cluster, 1);
            try (Publisher publisher = new Publisher(cluster)) {
                publisher.publishAndWait(BUILDING_METER, reading("a", 1));
            }
            assertThat(Follower.latest(cluster, BUILDING_METER, PATIENCE)).containsEntry("a", reading("a", 1));
            assertThatThrownBy(() -> TopicSetup.check(loggingIn(secured, "wrong")))
                    .hasMessageContaining("Authentication failed");
        }
    }

    @Test
    void shouldReachARegistryOverTlsOnlyIfItIsTrusted() throws Exception {
        HttpsServer server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(certificate.context()));
        server.createContext("/", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write("{\"id\": 4}".getBytes(UTF_8));
            exchange.close();
        });
        server.start();
        try {
            Cluster untrusting = Cluster.of(
                    "127.0.0.1:1", "https://127.0.0.1:" + server.getAddress().getPort(), Map.of("max.retries", "0"));
            Cluster trusting = untrusting.withProperties(store("schema.registry.ssl.truststore"));

            assertThat(trusting.serde(BUILDING_METER).schemaId()).isEqualTo(4);
            assertThatThrownBy(() -> untrusting.serde(BUILDING_METER).schemaId())
                    .isInstanceOf(RegistryUnavailableException.class)
                    .hasMessageContaining("SSLHandshakeException");
        } finally {
            server.stop(0);
        }
    }

    private static Cluster loggingIn(String address, String password) {
        Map<String, String> client = store("ssl.truststore");
        client.put("security.protocol", "SASL_SSL");
        client.put("sasl.mechanism", "PLAIN");
        client.put("sasl.jaas.config", LOGIN + "username=\"ann\" password=\"" + password + "\";");
        return Cluster.of(address, "http://127.0.0.1:1", client).withRegistry(new InMemorySchemaRegistry());
    }

    private static Map<String, String> store(String name) {
        return new HashMap<>(Map.of(
                name + ".location",
                certificate.store().toString(),
                name + ".password",
                TestCertificate.PASSWORD,
                name + ".type",
                "PKCS12"));
    }
}
