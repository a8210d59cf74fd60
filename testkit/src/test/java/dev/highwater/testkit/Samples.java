package dev.highwater.testkit;

import dev.highwater.avro.MeterReading;
import java.time.Duration;
import java.time.Instant;

final class Samples {
    static final Duration PATIENCE = Duration.ofSeconds(60);

    private Samples() {}

    static MeterReading reading(String siteId, double powerKw) {
        return MeterReading.newBuilder()
                .setSiteId(siteId)
                .setTime(Instant.parse("2019-06-03T12:00:00Z"))
                .setPowerKw(powerKw)
                .build();
    }
}
