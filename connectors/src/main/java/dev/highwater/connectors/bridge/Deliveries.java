package dev.highwater.connectors.bridge;

import dev.highwater.schemas.client.ClusterException;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.topic.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.avro.specific.SpecificRecord;

/** Publishing that returns only once Kafka has the records, or throws a {@link ClusterException} in bounded time. */
public final class Deliveries {
    private final Publisher publisher;
    private final Duration timeout;

    public Deliveries(Publisher publisher, Duration timeout) {
        this.publisher = publisher;
        this.timeout = timeout;
    }

    /** After a failure, any of the records may still arrive. */
    public <V extends SpecificRecord> void send(Topic<V> topic, List<V> records) {
        List<CompletableFuture<?>> stored = new ArrayList<>();
        for (V record : records) {
            CompletableFuture<?> one = publisher.publish(topic, record);
            // With Kafka away each call blocks before it fails, so do not try the rest.
            if (one.isCompletedExceptionally()) {
                await(one);
            }
            stored.add(one);
        }
        await(CompletableFuture.allOf(stored.toArray(CompletableFuture<?>[]::new)));
    }

    public void remove(Topic<?> topic, String key) {
        await(publisher.remove(topic, key));
    }

    private void await(CompletableFuture<?> stored) {
        try {
            stored.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof ClusterException failure
                    ? failure
                    : new ClusterException(ForeignText.cause(e), e);
        } catch (TimeoutException e) {
            throw new ClusterException("Kafka did not confirm within %d s".formatted(timeout.toSeconds()), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ClusterException("interrupted while waiting for Kafka", e);
        }
    }
}
