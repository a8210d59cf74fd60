package dev.highwater.connectors.mqtt;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one field of one topic last held. It is forgotten with age, or when something else comes in its place. */
final class LatestValue {
    private final String topic;
    private final @Nullable String field;
    private final double scale;
    private final Duration lasts;
    private List<Double> numbers = List.of();
    private Instant heardAt = Instant.EPOCH;

    LatestValue(String topic, @Nullable String field, double scale, Duration lasts) {
        this.topic = topic;
        this.field = field;
        this.scale = scale;
        this.lasts = lasts;
    }

    String topic() {
        return topic;
    }

    @Nullable
    String field() {
        return field;
    }

    void update(MeterPayload payload, Instant now) {
        if (!payload.omits(field)) {
            numbers = payload.numbers(field).stream()
                    .map(number -> number * scale)
                    .toList();
            heardAt = now;
        }
    }

    boolean isKnown(Instant now) {
        return !numbers.isEmpty() && Duration.between(heardAt, now).abs().compareTo(lasts) <= 0;
    }

    List<Double> numbers() {
        return numbers;
    }
}
