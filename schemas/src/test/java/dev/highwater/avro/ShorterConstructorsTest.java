package dev.highwater.avro;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Constructor;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** What {@code src/main/templates/record.vm} adds to Avro's classes. */
class ShorterConstructorsTest {
    private static final Instant NOON = Instant.parse("2026-03-10T12:00:00Z");

    @Test
    void shouldLeaveTheLaterFieldsAsABuilderDoes() {
        assertThat(new ChargerTelemetry("office", "a", 2, NOON))
                .isEqualTo(ChargerTelemetry.newBuilder()
                        .setSiteId("office")
                        .setChargerId("a")
                        .setConnectorId(2)
                        .setTime(NOON)
                        .build());
        assertThat(new TariffConfig("Flat"))
                .isEqualTo(TariffConfig.newBuilder().setName("Flat").build());
        assertThat(new MeterConfig(true).getStaleAfterSeconds()).isEqualTo(1200);
    }

    @Test
    void shouldShareNoDefaultBetweenRecords() {
        new MeterReading("office", NOON, 5.0).getLineAmps().add(7.0);

        assertThat(new MeterReading("office", NOON, 5.0).getLineAmps()).isEmpty();
    }

    @Test
    void shouldLeaveOutNoFieldThatHasNoDefault() {
        int issuedAt = DrSignal.getClassSchema().getField("issuedAt").pos();

        assertThat(DrSignal.class.getConstructors())
                .extracting(Constructor::getParameterCount)
                .contains(issuedAt + 1)
                .allMatch(count -> count == 0 || count > issuedAt);
    }
}
