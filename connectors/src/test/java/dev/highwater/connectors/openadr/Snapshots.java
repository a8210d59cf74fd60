package dev.highwater.connectors.openadr;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.avro.LoadStep;
import dev.highwater.avro.LotSnapshot;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Measured load for tests of reports. */
final class Snapshots {
    private Snapshots() {}

    /** Quarter hours from {@code first} on, half building and half charging; the load of the moment is the last one's. */
    static LotSnapshot of(String siteId, Instant time, Instant first, double... kw) {
        List<LoadStep> today = IntStream.range(0, kw.length)
                .mapToObj(i -> new LoadStep(
                        first.plusSeconds(900L * i), first.plusSeconds(900L * (i + 1)), kw[i] / 2, kw[i] / 2, 0.0, 0.0))
                .toList();
        LotSnapshot snapshot = new LotSnapshot();
        snapshot.setSiteId(siteId);
        snapshot.setTime(time);
        snapshot.setBuildingKw(kw.length == 0 ? 0 : kw[kw.length - 1]);
        snapshot.setToday(today);
        snapshot.setConnectors(List.of());
        snapshot.setCircuits(List.of());
        snapshot.setPeaks(List.of());
        snapshot.setDrSignals(List.of());
        snapshot.setAlerts(List.of());
        return snapshot;
    }

    /** A report interval's payloads, such as {@code USAGE=3.0 DATA_QUALITY=MISSING}. */
    static String words(JsonNode interval) {
        return interval.path("payloads")
                .valueStream()
                .map(payload -> payload.path("type").asText() + "="
                        + payload.at("/values/0").asText())
                .collect(Collectors.joining(" "));
    }
}
