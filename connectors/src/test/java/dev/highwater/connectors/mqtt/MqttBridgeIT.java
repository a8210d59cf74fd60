package dev.highwater.connectors.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3Client;
import dev.highwater.avro.KeepAliveConfig;
import dev.highwater.avro.MeterConfig;
import dev.highwater.avro.MeterReading;
import dev.highwater.avro.MqttMeterConfig;
import dev.highwater.avro.MqttValueConfig;
import dev.highwater.connectors.bridge.ClientTls;
import dev.highwater.connectors.bridge.LoggedLines;
import dev.highwater.connectors.bridge.Sites;
import dev.highwater.embedded.Ports;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.client.Start;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.testkit.TestCertificate;
import dev.highwater.testkit.TestCluster;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.moquette.broker.Server;
import io.moquette.broker.config.MemoryConfig;
import io.moquette.broker.security.IAuthorizatorPolicy;
import io.moquette.broker.subscriptions.Topic;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.mqtt.MqttMessageBuilders;
import io.netty.handler.codec.mqtt.MqttQoS;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MqttBridgeIT {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final String PASSWORD = "broker-s3cret";
    private static final List<MeterReading> READINGS = new CopyOnWriteArrayList<>();

    @TempDir
    static Path directory;

    private static Cluster cluster;
    private static Publisher publisher;
    private static Follower follower;
    private static TestCertificate certificate;
    private static Server broker;
    private static int port;
    private static int tlsPort;

    /** Names this test's site, and begins its topics. */
    private final String name = UUID.randomUUID().toString();

    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final LoggedLines log = new LoggedLines(MqttBridge.class.getPackage());
    private InstantSource clock = InstantSource.system();
    private MqttBridge bridge;

    @BeforeAll
    static void start() throws Exception {
        cluster = TestCluster.fresh(1);
        publisher = new Publisher(cluster);
        follower = Follower.start(
                cluster, Topics.BUILDING_METER, Start.beginning(), record -> READINGS.add(record.value()));
        certificate = TestCertificate.createIn(directory, "ip:127.0.0.1,dns:other.invalid");
        port = Ports.free();
        tlsPort = Ports.free();
        startBroker();
    }

    @AfterAll
    static void stop() {
        broker.stopServer();
        follower.close();
        publisher.close();
    }

    @AfterEach
    void stopBridge() {
        bridge.close();
        log.close();
        Publisher.await(publisher.remove(Topics.SITE_CONFIG, name));
        assertThat(log.text()).doesNotContain("s3cret");
    }

    @Test
    void shouldForwardLiveReadingsButNotARetainedOneOrRubbish() {
        configure(name, "/power", "total.w", "W");
        publish("/power", "{\"total\": {\"w\": 1000}}", true);
        connect("mqtt://127.0.0.1:" + port, PASSWORD, ClientTls.DEFAULT);
        await().atMost(TIMEOUT).until(() -> messages("retained") == 1);

        publish("/power", "offline", false);
        publish("/power", "offline", false);
        publish("/power", "{\"total\": {\"w\": 42500}}", true);
        await().atMost(TIMEOUT).untilAsserted(() -> assertThat(kw(name)).containsExactly(42.5));
        assertThat(messages("unusable")).isEqualTo(2);
        assertThat(log.text()).containsOnlyOnce("no number at 'total.w': offline");
    }

    @Test
    void shouldFollowSiteChangesWithoutARestartPastTopicsThatAreRefused() {
        configure(name + "-denied", "/denied", null, "kW");
        configure(name + "-wild", "/#", null, "kW");
        configure(name, "/old", null, "kW");
        connect("mqtt://127.0.0.1:" + port, PASSWORD, ClientTls.DEFAULT);
        publishUntilRead("/old", "1", 1);

        configure(name, "/new", null, "W");
        publishUntilRead("/new", "2000", 2);
        publish("/old", "3", false);
        publishUntilRead("/new", "4000", 4);
        assertThat(kw(name)).doesNotContain(3.0, 0.003);
        assertThat(kw(name + "-wild")).isEmpty();
        assertThat(log.text())
                .contains("subscribe to MQTT topic '" + name + "/denied'", "subscribe to MQTT topic '" + name + "/#'");
    }

    @Test
    void shouldSubscribeAgainAfterTheBrokerRestarts() throws IOException {
        configure(name, "/power", null, "kW");
        connect("mqtt://127.0.0.1:" + port, PASSWORD, ClientTls.DEFAULT);
        publishUntilRead("/power", "1", 1);

        broker.stopServer();
        await().atMost(TIMEOUT)
                .until(() -> meters.get("highwater.mqtt.connected").gauge().value() == 0);
        startBroker();
        publishUntilRead("/power", "2", 2);
    }

    @Test
    void shouldKeepADeviceAliveThatAnswersOnSeveralTopics() {
        List<String> heard = new CopyOnWriteArrayList<>();
        Mqtt3BlockingClient device = Mqtt3Client.builder()
                .identifier("device")
                .serverHost("127.0.0.1")
                .serverPort(port)
                .simpleAuth()
                .username("meter")
                .password(PASSWORD.getBytes(UTF_8))
                .applySimpleAuth()
                .buildBlocking();
        device.connect();
        device.toAsync()
                .subscribeWith()
                .topicFilter(name + "/wake")
                .callback(message -> {
                    heard.add(new String(message.getPayloadAsBytes(), UTF_8));
                    publish("/power", Integer.toString(heard.size()), false);
                    publish("/amps", "[55, 2, 3]", false);
                })
                .send()
                .join();
        MqttMeterConfig.Builder mqtt = MqttMeterConfig.newBuilder()
                .setTopic(name + "/power")
                .setLineAmps(List.of(new MqttValueConfig(name + "/amps", null, 1.0)));
        configure(
                name + "-wild",
                mqtt.setKeepAlive(new KeepAliveConfig(name + "/#", "", 1)).build());
        configure(
                name,
                mqtt.setKeepAlive(new KeepAliveConfig(name + "/wake", "status", 1))
                        .build());
        connect("mqtt://127.0.0.1:" + port, PASSWORD, ClientTls.DEFAULT);

        await().atMost(TIMEOUT).until(() -> kw(name).stream().anyMatch(kw -> kw >= 2));
        device.disconnect();
        Publisher.await(publisher.remove(Topics.SITE_CONFIG, name + "-wild"));
        assertThat(heard).containsOnly("status");
        assertThat(READINGS)
                .filteredOn(reading -> reading.getSiteId().equals(name))
                .allSatisfy(reading -> assertThat(reading.getLineAmps()).containsExactly(55.0, 2.0, 3.0));
        assertThat(log.text()).contains("keep-alive cannot be sent");
    }

    @Test
    void shouldReadARegisterOverMutualTls() throws Exception {
        AtomicInteger minutes = new AtomicInteger();
        clock = () -> Instant.ofEpochSecond(60L * minutes.incrementAndGet());
        configure(name, "/energy", null, "kWh");
        publish("/energy", "1", true);
        connect("mqtts://127.0.0.1:" + tlsPort, PASSWORD, mutualTls());
        await().atMost(TIMEOUT).until(() -> messages("retained") == 1);

        publish("/energy", "100", false);
        publish("/energy", "100.5", false);
        await().atMost(TIMEOUT).untilAsserted(() -> assertThat(kw(name)).containsExactly(30.0));
    }

    @Test
    void shouldSayWhyItCannotConnect() throws Exception {
        connect("mqtt://127.0.0.1:" + port, "wrong-s3cret", ClientTls.DEFAULT);
        await().atMost(TIMEOUT).untilAsserted(() -> assertThat(log.text()).contains("BAD_USER_NAME_OR_PASSWORD"));
        connect("mqtts://127.0.0.1:" + tlsPort, PASSWORD, ClientTls.DEFAULT);
        await().atMost(TIMEOUT).untilAsserted(() -> assertThat(log.text()).contains("certification path"));
        connect("mqtts://localhost:" + tlsPort, PASSWORD, mutualTls());
        await().atMost(TIMEOUT).untilAsserted(() -> assertThat(log.text()).contains("matching localhost"));
        assertThat(log.text()).doesNotContain("Connected");
    }

    private static ClientTls mutualTls() throws Exception {
        return ClientTls.DEFAULT
                .trusting(certificate.pem())
                .identifiedBy(certificate.store(), TestCertificate.PASSWORD);
    }

    private void connect(String url, String password, ClientTls tls) {
        if (bridge != null) {
            bridge.close();
        }
        bridge = new MqttBridge(
                new MqttSettings(URI.create(url), "meter", password, null, tls), cluster, publisher, meters, clock);
    }

    private void configure(String siteId, String topic, String field, String unit) {
        configure(siteId, new MqttMeterConfig(name + topic, field, unit));
    }

    private void configure(String siteId, MqttMeterConfig mqtt) {
        MeterConfig meter = MeterConfig.newBuilder().setMqtt(mqtt).build();
        publisher.publishAndWait(
                Topics.SITE_CONFIG, Sites.named(siteId).setMeter(meter).build());
    }

    private void publishUntilRead(String topic, String payload, double expectedKw) {
        await().atMost(TIMEOUT).untilAsserted(() -> {
            publish(topic, payload, false);
            assertThat(kw(name)).contains(expectedKw);
        });
    }

    private void publish(String topic, String payload, boolean retained) {
        broker.internalPublish(
                MqttMessageBuilders.publish()
                        .topicName(name + topic)
                        .retained(retained)
                        .qos(MqttQoS.AT_LEAST_ONCE)
                        .payload(Unpooled.copiedBuffer(payload, UTF_8))
                        .build(),
                "meter");
    }

    private static List<Double> kw(String siteId) {
        return READINGS.stream()
                .filter(reading -> reading.getSiteId().equals(siteId))
                .map(MeterReading::getPowerKw)
                .toList();
    }

    private double messages(String result) {
        return meters.counter("highwater.mqtt.messages", "result", result).count();
    }

    private static void startBroker() throws IOException {
        Properties settings = new Properties();
        settings.setProperty("host", "127.0.0.1");
        settings.setProperty("port", Integer.toString(port));
        settings.setProperty("ssl_port", Integer.toString(tlsPort));
        settings.setProperty("jks_path", certificate.store().toString());
        settings.setProperty("key_store_type", "pkcs12");
        settings.setProperty("key_store_password", TestCertificate.PASSWORD);
        settings.setProperty("key_manager_password", TestCertificate.PASSWORD);
        settings.setProperty("need_client_auth", "true");
        settings.setProperty("allow_anonymous", "false");
        settings.setProperty("persistence_enabled", "false");
        settings.setProperty("data_path", directory.toString());
        // Left on, the broker reports its use to its makers.
        settings.setProperty("telemetry_enabled", "false");
        broker = new Server();
        broker.startServer(
                new MemoryConfig(settings),
                List.of(),
                null,
                (client, user, password) -> PASSWORD.equals(new String(password, UTF_8)),
                new IAuthorizatorPolicy() {
                    @Override
                    public boolean canWrite(Topic topic, String user, String client) {
                        return true;
                    }

                    @Override
                    public boolean canRead(Topic topic, String user, String client) {
                        return !topic.toString().endsWith("/denied");
                    }
                });
    }
}
