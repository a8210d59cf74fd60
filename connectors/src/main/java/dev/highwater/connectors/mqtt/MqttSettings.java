package dev.highwater.connectors.mqtt;

import dev.highwater.connectors.bridge.ClientTls;
import java.net.URI;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How to reach the MQTT broker.
 *
 * @param url {@code mqtt://HOST[:1883]}, or {@code mqtts://HOST[:8883]} for TLS
 * @param clientId null for a fresh one at each connection
 */
public record MqttSettings(
        URI url,
        @Nullable String username,
        @Nullable String password,
        @Nullable String clientId,
        ClientTls tls) {
    private static final Set<String> PLAIN = Set.of("mqtt", "tcp");
    private static final Set<String> SECURE = Set.of("mqtts", "ssl");

    public MqttSettings {
        String scheme = String.valueOf(url.getScheme());
        if (url.getHost() == null || !(PLAIN.contains(scheme) || SECURE.contains(scheme)) || url.getPort() > 65_535) {
            throw new IllegalArgumentException("the MQTT URL must look like mqtt://HOST:1883 or mqtts://HOST:8883");
        }
        if (url.getRawUserInfo() != null) {
            throw new IllegalArgumentException("give the MQTT user and password as options, not in the URL");
        }
        if (password != null && username == null) {
            throw new IllegalArgumentException("an MQTT password needs a user name");
        }
        if (!tls.equals(ClientTls.DEFAULT) && !SECURE.contains(scheme)) {
            throw new IllegalArgumentException("MQTT certificates are of use only with an mqtts:// URL");
        }
    }

    boolean isSecure() {
        return SECURE.contains(url.getScheme());
    }

    int port() {
        return url.getPort() >= 0 ? url.getPort() : isSecure() ? 8883 : 1883;
    }

    @Override
    public String toString() {
        return url.getScheme() + "://" + url.getHost() + ":" + port();
    }
}
