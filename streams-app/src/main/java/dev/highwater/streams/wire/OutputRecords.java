package dev.highwater.streams.wire;

import dev.highwater.avro.AlertKind;
import dev.highwater.avro.ChargingSession;
import dev.highwater.avro.SetpointReason;
import dev.highwater.optimizer.output.Alert;
import dev.highwater.optimizer.output.DemandPeak;
import dev.highwater.optimizer.output.FinishedSession;
import dev.highwater.optimizer.output.Output;
import dev.highwater.optimizer.output.Reason;
import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.schemas.topic.Topics;

/** The controller's outputs as the records of their topics. */
public final class OutputRecords {
    private OutputRecords() {}

    public static Publication<?> of(String siteId, Output output) {
        if (output instanceof Setpoint setpoint) {
            return new Publication<>(Topics.SETPOINTS, setpoint(siteId, setpoint));
        } else if (output instanceof DemandPeak peak) {
            return new Publication<>(Topics.DEMAND_PEAKS, peak(siteId, peak));
        } else if (output instanceof Alert alert) {
            return new Publication<>(Topics.ALERTS, alert(siteId, alert));
        }
        return new Publication<>(Topics.CHARGING_SESSIONS, session(siteId, (FinishedSession) output));
    }

    /** A published setpoint as the controller made it. */
    public static Setpoint toSetpoint(dev.highwater.avro.Setpoint setpoint) {
        return new Setpoint(
                new ConnectorId(setpoint.getChargerId(), setpoint.getConnectorId()),
                setpoint.getSequence(),
                setpoint.getSessionId(),
                setpoint.getLimitAmps(),
                setpoint.getLimitKw(),
                setpoint.getIssuedAt(),
                setpoint.getExpiresAt(),
                setpoint.getFallbackAmps(),
                Reason.valueOf(setpoint.getReason().name()),
                setpoint.getBoundBy(),
                setpoint.getPlanId());
    }

    static dev.highwater.avro.DemandPeak peak(String siteId, DemandPeak peak) {
        return dev.highwater.avro.DemandPeak.newBuilder()
                .setSiteId(siteId)
                .setChargeId(peak.chargeId())
                .setPeriodStart(peak.periodStart())
                .setPeriodEnd(peak.periodEnd())
                .setPeakKw(peak.peakKw())
                .setWindowStart(peak.windowStart())
                .setCost(peak.cost())
                .setEstimated(peak.estimated())
                .setMeasuredKw(peak.estimated() ? peak.measuredKw() : null)
                .build();
    }

    static dev.highwater.avro.Alert alert(String siteId, Alert alert) {
        return dev.highwater.avro.Alert.newBuilder()
                .setSiteId(siteId)
                .setKind(AlertKind.valueOf(alert.kind().name()))
                .setSubject(alert.subject())
                .setActive(alert.active())
                .setTime(alert.time())
                .setMessage(alert.message())
                .build();
    }

    private static dev.highwater.avro.Setpoint setpoint(String siteId, Setpoint setpoint) {
        return dev.highwater.avro.Setpoint.newBuilder()
                .setSiteId(siteId)
                .setChargerId(setpoint.connector().chargerId())
                .setConnectorId(setpoint.connector().number())
                .setSequence(setpoint.sequence())
                .setSessionId(setpoint.sessionId())
                .setLimitAmps(setpoint.limitAmps())
                .setLimitKw(setpoint.limitKw())
                .setIssuedAt(setpoint.issuedAt())
                .setExpiresAt(setpoint.expiresAt())
                .setFallbackAmps(setpoint.fallbackAmps())
                .setReason(SetpointReason.valueOf(setpoint.reason().name()))
                .setBoundBy(setpoint.boundBy())
                .setPlanId(setpoint.planId())
                .build();
    }

    private static ChargingSession session(String siteId, FinishedSession session) {
        return ChargingSession.newBuilder()
                .setSiteId(siteId)
                .setChargerId(session.connector().chargerId())
                .setConnectorId(session.connector().number())
                .setSessionId(session.sessionId())
                .setDriverId(session.driverId())
                .setArrival(session.arrival())
                .setDeparture(session.departure())
                .setEnergyKwh(session.energyKwh())
                .setFull(session.full())
                .setPauses(session.pauses())
                .build();
    }
}
