package dev.highwater.streams;

import dev.highwater.avro.AckResult;
import dev.highwater.avro.ChargerTelemetry;
import dev.highwater.avro.ConnectorStatus;
import dev.highwater.avro.DrKind;
import dev.highwater.avro.SetpointAck;
import dev.highwater.avro.SiteConfig;
import dev.highwater.inputs.site.SiteFile;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;

/** Sites and records for tests. */
public final class Inputs {
    private Inputs() {}

    /** Two 32 A chargers at 250 V, so 8 kW each, and then any further lines. */
    public static SiteConfig site(String id, String... lines) {
        String yaml = """
                id: %s
                timezone: UTC
                limitKw: 100
                chargerDefaults: {volts: 250, phases: 1, minAmps: 6, maxAmps: 32}
                chargers: [{id: a}, {id: b}]
                """.formatted(id) + String.join("\n", lines);
        return SiteFile.parse(yaml, Path.of(id + ".yaml")).config();
    }

    public static ChargerTelemetry reading(
            String siteId, String chargerId, ConnectorStatus status, double kw, Instant time) {
        return ChargerTelemetry.newBuilder()
                .setSiteId(siteId)
                .setChargerId(chargerId)
                .setTime(time)
                .setStatus(status)
                .setSessionId("stay-" + chargerId)
                .setPowerKw(kw)
                .build();
    }

    public static ChargerTelemetry plugIn(String siteId, String chargerId, Instant time) {
        return reading(siteId, chargerId, ConnectorStatus.PLUGGED_IN, 0, time);
    }

    public static dev.highwater.avro.MeterReading meter(String siteId, double kw, Instant time) {
        return dev.highwater.avro.MeterReading.newBuilder()
                .setSiteId(siteId)
                .setTime(time)
                .setPowerKw(kw)
                .build();
    }

    /** A cap on charging for an hour from its issue, addressed to nobody yet. */
    public static dev.highwater.avro.DrSignal.Builder cap(String id, double kw, Instant issuedAt) {
        return dev.highwater.avro.DrSignal.newBuilder()
                .setSignalId(id)
                .setKind(DrKind.CHARGING_CAP)
                .setValue(kw)
                .setStart(issuedAt)
                .setEnd(issuedAt.plus(Duration.ofHours(1)))
                .setIssuedAt(issuedAt);
    }

    public static SetpointAck accept(dev.highwater.avro.Setpoint setpoint) {
        return SetpointAck.newBuilder()
                .setSiteId(setpoint.getSiteId())
                .setChargerId(setpoint.getChargerId())
                .setConnectorId(setpoint.getConnectorId())
                .setSequence(setpoint.getSequence())
                .setResult(AckResult.ACCEPTED)
                .setTime(setpoint.getIssuedAt())
                .build();
    }
}
