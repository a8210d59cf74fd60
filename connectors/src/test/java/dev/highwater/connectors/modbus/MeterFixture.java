package dev.highwater.connectors.modbus;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.highwater.avro.MeterReading;
import dev.highwater.avro.ModbusMeterConfig;
import dev.highwater.connectors.meter.MeteredSite;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

/** A device, and a {@link PolledMeter} that is made from {@link #config} at the first read. */
abstract class MeterFixture {
    final StandInMeter device = new StandInMeter();
    final ModbusMeterConfig.Builder config = device.config();
    List<String> allowedHosts = List.of();
    Instant now = Instant.EPOCH;
    private PolledMeter meter;

    @AfterEach
    void close() throws IOException {
        if (meter != null) {
            meter.close();
        }
        device.close();
    }

    /** Null while an energy register has nothing to tell. */
    MeterReading read() throws IOException, InterruptedException {
        if (meter == null) {
            MeteredSite site = new MeteredSite("site", Duration.ofMinutes(20), 100, 230, 3);
            meter = new PolledMeter(
                    new PolledMeter.Source(site, config.build()), new AllowedHosts(allowedHosts), () -> now);
        }
        return meter.read().orElse(null);
    }

    void assertNoReading(String why) {
        assertThatThrownBy(this::read)
                .isInstanceOfAny(IOException.class, IllegalArgumentException.class)
                .hasMessageContaining(why);
    }
}
