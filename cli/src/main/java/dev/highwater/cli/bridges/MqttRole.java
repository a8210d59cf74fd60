package dev.highwater.cli.bridges;

import dev.highwater.avro.SiteConfig;
import dev.highwater.cli.UsageException;
import dev.highwater.cli.run.Node;
import dev.highwater.cli.run.NodeOptions;
import dev.highwater.cli.run.Role;
import dev.highwater.connectors.bridge.ClientTls;
import dev.highwater.connectors.mqtt.MqttBridge;
import dev.highwater.connectors.mqtt.MqttSettings;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Received;
import dev.highwater.schemas.client.Start;
import dev.highwater.schemas.topic.Topics;
import java.nio.file.Path;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** Reads the meters that site files place on MQTT. */
public final class MqttRole implements Role {
    @Option(
            names = "--mqtt-url",
            paramLabel = "URL",
            description = "The broker that meters publish to: mqtt://HOST[:1883] or mqtts://HOST[:8883].")
    @Nullable
    String url;

    @Option(names = "--mqtt-username", paramLabel = "NAME", description = "The user name at the broker.")
    @Nullable
    String username;

    @Option(names = "--mqtt-password", paramLabel = "SECRET", description = "That user's password.")
    @Nullable
    String password;

    @Option(names = "--mqtt-client-id", paramLabel = "ID", description = "The MQTT client id (default: a random one).")
    @Nullable
    String clientId;

    @Option(
            names = "--mqtt-ca-file",
            paramLabel = "FILE",
            description = "PEM certificates to trust for the broker, in place of Java's own list.")
    @Nullable
    Path caFile;

    @Option(
            names = "--mqtt-keystore",
            paramLabel = "FILE",
            description = "A PKCS #12 file with the client certificate that the broker asks for.")
    @Nullable
    Path keyStore;

    @Option(names = "--mqtt-keystore-password", paramLabel = "SECRET", description = "That file's password.")
    String keyStorePassword = "";

    private @Nullable MqttSettings settings;

    @Override
    public String name() {
        return "mqtt";
    }

    @Override
    public void check(NodeOptions options) {
        String broker = url;
        if (broker != null) {
            settings = UsageException.check(() -> new MqttSettings(
                    Secrets.url("--mqtt-url", broker), username, Secrets.pasted(password), clientId, tls()));
        } else if (username != null || password != null || clientId != null || caFile != null || keyStore != null) {
            throw new UsageException("the other --mqtt options need --mqtt-url");
        }
    }

    @Override
    public void start(Node node) {
        if (settings != null) {
            node.onStop(
                    new MqttBridge(settings, node.cluster(), node.publisher(), node.meters(), InstantSource.system()));
        } else {
            node.onStop(Follower.start(node.cluster(), Topics.SITE_CONFIG, Start.beginning(), MqttRole::warnIfOnMqtt));
        }
    }

    private static void warnIfOnMqtt(Received<SiteConfig> record) {
        SiteConfig site = record.value();
        if (site != null && site.getMeter() != null && site.getMeter().getMqtt() != null) {
            LoggerFactory.getLogger(MqttRole.class)
                    .warn("Site {} has its meter on MQTT, but --mqtt-url names no broker", site.getSiteId());
        }
    }

    private ClientTls tls() {
        ClientTls tls = caFile == null ? ClientTls.DEFAULT : ClientTls.DEFAULT.trusting(caFile);
        return keyStore == null ? tls : tls.identifiedBy(keyStore, keyStorePassword);
    }
}
