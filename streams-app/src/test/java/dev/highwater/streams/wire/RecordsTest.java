package dev.highwater.streams.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.avro.AlertKind;
import dev.highwater.avro.ChargerTelemetry;
import dev.highwater.avro.ConnectorStatus;
import dev.highwater.avro.SetpointReason;
import dev.highwater.avro.SiteHistory;
import dev.highwater.optimizer.event.History;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.output.Alert;
import dev.highwater.optimizer.output.DemandPeak;
import dev.highwater.optimizer.output.Reason;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.streams.topology.Limits;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecordsTest {
    @Test
    void shouldHaveAnAvroSymbolForEveryConstantAndTheOtherWayRound() {
        assertThat(names(SetpointReason.values())).containsAll(names(Reason.values()));
        assertThat(names(AlertKind.values())).containsAll(names(Alert.Kind.values()));
        assertThat(names(Telemetry.Status.values()))
                .containsExactlyInAnyOrderElementsOf(names(ConnectorStatus.values()));
    }

    @Test
    void shouldCarryAFaultAWaitForCurrentAndAnEstimatedPeakOverTheWire() {
        Instant now = Instant.parse("2026-01-01T00:00:00Z");
        Telemetry reading = new Telemetry(
                new ConnectorId("a", 1),
                now,
                Telemetry.Status.FAULTED,
                null,
                null,
                List.of(),
                null,
                null,
                false,
                "GroundFailure",
                true);
        assertThat(Events.of((ChargerTelemetry)
                        InputRecords.of("lot", reading).get(0).value()))
                .isEqualTo(reading);

        var estimated = OutputRecords.peak("lot", new DemandPeak("flat", now, now, 120, now, 0, 20));
        assertThat(estimated.getEstimated()).isTrue();
        assertThat(estimated.getMeasuredKw()).isEqualTo(100);
        assertThat(OutputRecords.peak("lot", new DemandPeak("flat", now, now, 120, now, 0))
                        .getMeasuredKw())
                .isNull();
    }

    @Test
    void shouldSplitALongHistoryIntoRecordsThatFitAndLoseNothing() {
        Instant start = Instant.parse("2026-01-01T00:00:00Z");
        History history = new History(
                IntStream.range(0, 2500)
                        .mapToObj(i -> new History.Stay(start, start.plusSeconds(i), i, "€".repeat(200), start, 2.0))
                        .toList(),
                IntStream.range(0, 50_000)
                        .mapToObj(i -> new History.Load(start.plusSeconds(60L * i), start.plusSeconds(60L * i + 60), i))
                        .toList());

        List<Publication<?>> records = InputRecords.of("lot", history);

        assertThat(records)
                .allSatisfy(each ->
                        assertThat(each.encode(Cluster.offline()).length).isLessThan(Limits.INPUT_BYTES));
        List<History> parts = records.stream()
                .map(each -> Events.of((SiteHistory) each.value()))
                .toList();
        assertThat(new History(
                        parts.stream().flatMap(part -> part.stays().stream()).toList(),
                        parts.stream().flatMap(part -> part.loads().stream()).toList()))
                .isEqualTo(history);
        assertThat(parts)
                .filteredOn(part -> !part.loads().isEmpty())
                .allMatch(part -> part.loads().get(0).start().getEpochSecond() % 900 == 0);
    }

    private static List<String> names(Enum<?>[] constants) {
        return Arrays.stream(constants).map(Enum::name).toList();
    }
}
