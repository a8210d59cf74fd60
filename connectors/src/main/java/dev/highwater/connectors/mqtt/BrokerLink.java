package dev.highwater.connectors.mqtt;

import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.datatypes.MqttTopic;
import com.hivemq.client.mqtt.mqtt3.Mqtt3AsyncClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3Client;
import com.hivemq.client.mqtt.mqtt3.Mqtt3ClientBuilder;
import com.hivemq.client.mqtt.mqtt3.message.auth.Mqtt3SimpleAuth;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import dev.highwater.connectors.bridge.ForeignText;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps an MQTT 3.1.1 connection up and subscribed. Sessions are clean and subscriptions QoS 0, on purpose: a reading
 * that the broker had queued or sent again would pass for the present load.
 */
final class BrokerLink implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BrokerLink.class);
    private static final int KEEP_ALIVE_SECONDS = 30;
    private static final long CALL_TIMEOUT_SECONDS = 30;
    private static final Duration FIRST_RETRY = Duration.ofSeconds(1);
    private static final Duration LAST_RETRY = Duration.ofSeconds(30);

    private final MqttSettings settings;
    private final Consumer<Mqtt3Publish> receiver;
    private final Set<String> subscribed = new HashSet<>();
    private final Map<String, Long> refusedAtNanos = new HashMap<>();
    private volatile @Nullable Mqtt3AsyncClient client;
    private Duration retryAfter = Duration.ZERO;
    private String trouble = "";

    BrokerLink(MqttSettings settings, Consumer<Mqtt3Publish> receiver) {
        this.settings = settings;
        this.receiver = receiver;
    }

    boolean isConnected() {
        Mqtt3AsyncClient current = client;
        return current != null && current.getState().isConnected();
    }

    /** Connects if need be, and makes the subscriptions these. Called again and again, from one thread. */
    void maintain(Set<String> topics) throws InterruptedException {
        try {
            Mqtt3AsyncClient current = client;
            if (current == null || !current.getState().isConnected()) {
                if (current != null) {
                    LOG.warn("Lost the connection to {}", settings);
                }
                current = connect();
            }
            for (String topic : Set.copyOf(subscribed)) {
                if (!topics.contains(topic)) {
                    await(current.unsubscribeWith().topicFilter(topic).send());
                    subscribed.remove(topic);
                }
            }
            refusedAtNanos.keySet().retainAll(topics);
            for (String topic : topics) {
                subscribe(current, topic);
            }
        } catch (ExecutionException | TimeoutException e) {
            String why = ForeignText.cause(e);
            if (!why.equals(trouble)) {
                LOG.warn("Cannot use {}, and will keep trying: {}", settings, why);
            }
            trouble = why;
            close();
            Duration doubled = retryAfter.isZero() ? FIRST_RETRY : retryAfter.multipliedBy(2);
            retryAfter = doubled.compareTo(LAST_RETRY) < 0 ? doubled : LAST_RETRY;
        }
    }

    private Mqtt3AsyncClient connect() throws InterruptedException, ExecutionException, TimeoutException {
        client = null;
        subscribed.clear();
        Thread.sleep(retryAfter.toMillis());
        Mqtt3AsyncClient fresh = newClient();
        client = fresh;
        fresh.publishes(MqttGlobalPublishFilter.ALL, receiver);
        await(fresh.connectWith()
                .cleanSession(true)
                .keepAlive(KEEP_ALIVE_SECONDS)
                .send());
        LOG.info("Connected to {}", settings);
        retryAfter = Duration.ZERO;
        trouble = "";
        return fresh;
    }

    private Mqtt3AsyncClient newClient() {
        String clientId = settings.clientId() != null
                ? settings.clientId()
                : "highwater" + UUID.randomUUID().toString().substring(24);
        Mqtt3ClientBuilder builder = Mqtt3Client.builder()
                .identifier(clientId)
                .serverHost(settings.url().getHost())
                .serverPort(settings.port());
        if (settings.isSecure()) {
            builder = builder.sslConfig()
                    .trustManagerFactory(settings.tls().trust())
                    .keyManagerFactory(settings.tls().identity())
                    .applySslConfig();
        }
        if (settings.username() != null) {
            var auth = Mqtt3SimpleAuth.builder().username(settings.username());
            String password = settings.password();
            builder = builder.simpleAuth(
                    (password == null ? auth : auth.password(password.getBytes(StandardCharsets.UTF_8))).build());
        }
        return builder.buildAsync();
    }

    /** A topic that is refused is asked for again now and then, and does not hold up the others. */
    private void subscribe(Mqtt3AsyncClient current, String topic) throws InterruptedException, TimeoutException {
        Long refusedAt = refusedAtNanos.get(topic);
        if (subscribed.contains(topic) || (refusedAt != null && System.nanoTime() - refusedAt < LAST_RETRY.toNanos())) {
            return;
        }
        try {
            // As a topic and not a filter: a wildcard would mix several meters into one.
            await(current.subscribeWith()
                    .topicFilter(MqttTopic.of(topic).filter())
                    .qos(MqttQos.AT_MOST_ONCE)
                    .send());
            subscribed.add(topic);
            refusedAtNanos.remove(topic);
        } catch (ExecutionException | IllegalArgumentException e) {
            if (current.getState().isConnected() && refusedAtNanos.put(topic, System.nanoTime()) == null) {
                LOG.warn("Cannot subscribe to MQTT topic '{}': {}", ForeignText.line(topic), ForeignText.cause(e));
            }
        }
    }

    /** Sends once and unretained, so that no device gets it after Highwater has stopped. */
    @SuppressWarnings("FutureReturnValueIgnored") // at QoS 0 it fails only with the connection, which maintain reports
    void publish(String topic, String payload) {
        Mqtt3AsyncClient current = client;
        if (current != null) {
            current.publishWith()
                    .topic(topic)
                    .payload(payload.getBytes(StandardCharsets.UTF_8))
                    .send();
        }
    }

    private static void await(Future<?> call) throws InterruptedException, ExecutionException, TimeoutException {
        call.get(CALL_TIMEOUT_SECONDS, TimeUnit.SECONDS);
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // it fails only when there is no connection left to end
    public void close() {
        Mqtt3AsyncClient current = client;
        client = null;
        if (current != null) {
            current.disconnect();
        }
    }
}
