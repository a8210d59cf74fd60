package dev.highwater.streams.topology;

import static dev.highwater.streams.Inputs.cap;
import static dev.highwater.streams.Inputs.meter;
import static dev.highwater.streams.Inputs.plugIn;
import static dev.highwater.streams.Inputs.reading;
import static dev.highwater.streams.Inputs.site;
import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.avro.ConnectorStatus;
import dev.highwater.schemas.topic.Topics;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;

class ReplayTimeTest extends OnTheBench {
    private static final Instant THEN = Instant.parse("2019-05-01T08:00:00Z");

    @Override
    boolean replay() {
        return true;
    }

    @Test
    void shouldRestoreTheOrderOfRecordsAndDecideOnlyAtSteps() {
        step(3);
        bench.send(Topics.CHARGER_TELEMETRY, reading("lot", "a", ConnectorStatus.CHARGING, 3, THEN), stamp(2));
        bench.send(Topics.SITE_CONFIG, site("lot"), stamp(0));
        bench.settle();
        assertThat(bench.all(Topics.SETPOINTS)).isEmpty();

        bench.send(Topics.CHARGER_TELEMETRY, plugIn("lot", "a", THEN), stamp(1));
        bench.settle();

        assertThat(bench.all(Topics.SETPOINTS))
                .hasSize(2)
                .allMatch(each -> each.getIssuedAt().equals(THEN));
        assertThat(bench.snapshot("lot").getChargingKw()).isEqualTo(3);
        assertThat(replies()).singleElement().satisfies(reply -> {
            assertThat(reply.setpoints()).isEqualTo(2);
            assertThat(reply.dueAt()).isBetween(THEN.plusSeconds(1), THEN.plusSeconds(300));
        });
    }

    @Test
    void shouldReportARefusedRecordInsteadOfWaitingForIt() {
        bench.send(Topics.SITE_CONFIG, site("lot"), stamp(0));
        bench.send(Topics.BUILDING_METER, meter("lot", Double.NaN, THEN), stamp(1));
        step(2);

        assertThat(replies())
                .singleElement()
                .extracting(StepReply::trouble)
                .asString()
                .contains("NaN");
    }

    @Test
    void shouldMoveASignalSentOnTheWallClockToTheSitesPresent() {
        bench.send(Topics.SITE_CONFIG, site("lot", "groups: [demo]"), stamp(0));
        bench.send(Topics.CHARGER_TELEMETRY, plugIn("lot", "a", THEN), stamp(1));
        step(2);
        bench.settle();

        bench.send(
                Topics.DR_SIGNALS, cap("cut", 2.5, bench.now).setGroup("demo").build());
        step(3);
        bench.settle();

        assertThat(bench.amps("lot")).isEqualTo(10);
        assertThat(bench.snapshot("lot").getDrSignals())
                .singleElement()
                .matches(signal -> signal.getEnd().equals(THEN.plusSeconds(3600)));
    }

    private void step(long sequence) {
        bench.sendBytes(StepReply.STEPS_TOPIC, "lot", null, bench.now, stamp(sequence));
    }

    private static Header stamp(long sequence) {
        return new ReplayStamp(sequence, THEN).toHeader();
    }

    private List<StepReply> replies() {
        return bench.driver
                .createOutputTopic(
                        "highwater.replay-replies",
                        new StringDeserializer(),
                        (topic, bytes) -> StepReply.FORMAT.decode(bytes))
                .readValuesToList();
    }
}
