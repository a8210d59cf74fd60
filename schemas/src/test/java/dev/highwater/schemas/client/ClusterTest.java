package dev.highwater.schemas.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;

class ClusterTest {
    private final Cluster cluster = Cluster.of(
            "127.0.0.1:1",
            "http://127.0.0.1:1",
            Map.of(
                    "security.protocol", "SASL_SSL",
                    "client.id", "all",
                    "producer.client.id", "producers",
                    "basic.auth.user.info", "ann:s3cret"));

    @Test
    void shouldGiveKafkaEverythingButTheRegistrysSecrets() {
        assertThat(cluster.clientProperties())
                .containsEntry("security.protocol", "SASL_SSL")
                .containsEntry("bootstrap.servers", "127.0.0.1:1")
                .doesNotContainKey("basic.auth.user.info");
    }

    @Test
    void shouldLetTheNarrowestSettingWin() {
        assertThat(cluster.propertiesFor("producer.", Map.of("client.id", "ours", "linger.ms", 1)))
                .containsEntry("client.id", "producers")
                .containsEntry("linger.ms", 1);
        assertThat(cluster.propertiesFor("consumer.", Map.of("client.id", "ours")))
                .containsEntry("client.id", "all");
    }

    @Test
    void shouldRefuseAPrefixThatKafkaWould() {
        assertThatThrownBy(() -> cluster.withPrefix("my prefix")).hasMessageContaining("letters, digits");
    }
}
