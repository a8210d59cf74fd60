package dev.highwater.connectors.ocpp.session;

import dev.highwater.avro.ChargerTelemetry;
import dev.highwater.avro.ConnectorStatus;
import dev.highwater.avro.OcppConnector;
import dev.highwater.avro.OcppSession;
import dev.highwater.connectors.ocpp.meter.MeterValues;
import dev.highwater.connectors.ocpp.meter.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One connector: follows its sessions and reports them as telemetry. A session is a transaction; a car that waits
 * for authorisation cannot draw, and is given no current.
 */
public final class Port {
    /** Readings this soon after a session's end are its closing ones, not a new car's. */
    private static final Duration AFTERMATH = Duration.ofSeconds(60);

    private final Station station;
    private final OcppConnector stored;
    private final Stay stay;
    private @Nullable Reported reported;
    private boolean measuredSinceReport;
    private boolean drawing;
    private Instant endedAt = Instant.EPOCH;
    private Instant publishedAt = Instant.EPOCH;

    Port(Station station, OcppConnector stored) {
        this.station = station;
        this.stored = stored;
        this.stay = new Stay(stored, station.journal());
    }

    public int id() {
        return stored.getConnectorId();
    }

    public OcppConnector stored() {
        return stored;
    }

    public boolean occupied() {
        return stay.open() != null;
    }

    public boolean faulted() {
        return reported == Reported.FAULTED;
    }

    public boolean knows(String transactionId) {
        return stay.of(transactionId) != null || stay.hasEnded(transactionId);
    }

    public boolean runs(String transactionId) {
        return occupied() && stay.of(transactionId) != null;
    }

    public void report(Reported status) {
        note(status);
        OcppSession session = stay.open();
        if (session == null && status.inTransaction()) {
            stay.openUnnamed(station.now());
        } else if (session != null
                && (status == Reported.EMPTY || (status == Reported.WAITING && session.getTransactionId() == null))) {
            close();
        }
        publish(present().setPowerKw(status == Reported.CHARGING ? null : Double.valueOf(0)));
    }

    /** Takes the status that comes with a transaction's own message, which publishes it. */
    public void note(Reported status) {
        if (status != reported) {
            measuredSinceReport = false;
        }
        drawing = false;
        reported = status;
    }

    /** {@code replayedFrom} is the start's own time if it comes from a backlog. */
    public void begin(String transactionId, @Nullable Double registerWh, @Nullable Instant replayedFrom) {
        OcppSession session = stay.begin(transactionId, station.now());
        if (session.getRegisterWh() == null) {
            session.setRegisterWh(registerWh);
        }
        if (replayedFrom == null) {
            session.setStartedAt(station.now());
            reported = reported == Reported.EMPTY ? Reported.WAITING : reported;
        } else {
            session.setKnownSince(replayedFrom);
            publishPast(replayedFrom, present().setStatus(ConnectorStatus.PLUGGED_IN));
        }
        station.listener().began(id(), transactionId);
    }

    /** Takes on a transaction whose start we missed, or that a status closed wrongly. */
    public void adopt(String transactionId) {
        if (!stay.hasEnded(transactionId) && !runs(transactionId)) {
            stay.name(transactionId, station.now()).setAdopted(true);
            reported = reported == Reported.EMPTY ? null : reported;
            station.listener().needsProfiles(id());
        }
    }

    public void identify(String transactionId, @Nullable String driverId) {
        OcppSession session = stay.of(transactionId);
        if (session != null && driverId != null && session.getDriverId() == null) {
            session.setDriverId(driverId);
            station.journal().stateChanged();
        }
    }

    /** Readings of the named transaction, or of whatever runs here. Always leaves telemetry of the present. */
    public void measure(@Nullable String transactionId, List<Reading> readings, boolean replayed) {
        Reading newest = readings.isEmpty() ? Reading.NOTHING : readings.get(readings.size() - 1);
        boolean carShown = !replayed && newest.drawing() && station.now().isAfter(endedAt.plus(AFTERMATH));
        boolean plausible = reported != Reported.EMPTY && !(replayed && occupied());
        if (transactionId == null && !occupied() && carShown) {
            stay.openUnnamed(station.now());
        } else if (transactionId != null && (carShown || (plausible && !knows(transactionId)))) {
            adopt(transactionId);
        }
        OcppSession session = stay.open();
        if (session == null || (transactionId != null && !runs(transactionId))) {
            publishPresent();
        } else if (replayed) {
            readings.forEach(reading -> recall(session, reading));
            publishPresent();
        } else {
            publishLive(session, readings, newest);
        }
    }

    /** Harmless to repeat. */
    public void end(String transactionId, List<Reading> readings, @Nullable Instant replayedFrom) {
        OcppSession session = stay.of(transactionId);
        stay.end(transactionId);
        if (session != null) {
            endedAt = station.now();
            note(Reported.EMPTY);
            count(session, readings, true);
            ChargerTelemetry.Builder last = describe(session)
                    .setStatus(ConnectorStatus.AVAILABLE)
                    .setPowerKw(0.0)
                    .setSessionEnergyKwh(session.getRegisterWh() == null ? null : energyKwh(session));
            if (replayedFrom != null) {
                publishPast(replayedFrom, ChargerTelemetry.newBuilder(last));
            }
            publish(last);
        } else {
            publishPresent();
        }
    }

    /** A transaction ended that we cannot name. It was this port's, if the charger has called the port empty. */
    void endIfReportedEmpty() {
        if (reported == Reported.EMPTY && occupied()) {
            close();
            publishPresent();
        }
    }

    /** What the car itself says it needs. False when no session runs. */
    public boolean request(CarNeeds needs) {
        OcppSession session = stay.open();
        if (session == null) {
            return false;
        }
        station.journal().add(needs.asRequest(station, id(), session));
        // The car waits for a schedule in return.
        station.listener().needsProfiles(id());
        return true;
    }

    /** The session and status, with no measurement: an old one is never repeated. */
    public void publishPresent() {
        publish(present());
    }

    void publishIfQuietSince(Instant time) {
        if (publishedAt.isBefore(time)) {
            publishPresent();
        }
    }

    ChargerTelemetry.Builder present() {
        OcppSession session = stay.open();
        return describe(session).setStatus(status(session != null));
    }

    void publish(ChargerTelemetry.Builder telemetry) {
        publishedAt = station.nextTime(station.now());
        station.journal().add(telemetry.setTime(publishedAt).build());
    }

    private void publishPast(Instant time, ChargerTelemetry.Builder telemetry) {
        station.journal().add(telemetry.setTime(time).build());
    }

    private void close() {
        stay.close();
        endedAt = station.now();
    }

    private void publishLive(OcppSession session, List<Reading> readings, Reading newest) {
        EnergyRegister.Step step = count(session, readings, false);
        // The first rise after a suspension may date from before it.
        boolean rising = step == EnergyRegister.Step.ROSE && measuredSinceReport;
        drawing = newest.powerKw() == null ? rising : newest.drawing();
        measuredSinceReport |= step != null;
        boolean paused = !drawing && reported != null && reported.suspended();
        publish(present()
                .setPowerKw(newest.powerKw() == null && paused ? Double.valueOf(0) : newest.powerKw())
                .setPhaseAmps(newest.phaseAmps())
                .setSessionEnergyKwh(step == null || step == EnergyRegister.Step.JUMPED ? null : energyKwh(session)));
        station.listener().drew(id(), station.busiestPhaseAmps(newest));
    }

    private void recall(OcppSession session, Reading reading) {
        EnergyRegister.Step step = count(session, List.of(reading), true);
        if (reading.time() != null) {
            publishPast(
                    station.pastTime(reading.time()),
                    describe(session)
                            .setStatus(reading.drawing() ? ConnectorStatus.CHARGING : ConnectorStatus.PLUGGED_IN)
                            .setPowerKw(reading.powerKw())
                            .setPhaseAmps(reading.phaseAmps())
                            .setSessionEnergyKwh(step == EnergyRegister.Step.ROSE ? energyKwh(session) : null));
        }
    }

    /** Counts the newest register among the readings; null when they have none. */
    private EnergyRegister.@Nullable Step count(OcppSession session, List<Reading> readings, boolean mayBeOld) {
        Double registerWh = null;
        for (Reading reading : readings) {
            if (session.getRegisterWh() == null && reading.beginRegisterWh() != null) {
                session.setRegisterWh(reading.beginRegisterWh());
                station.journal().stateChanged();
            }
            registerWh = reading.registerWh() == null ? registerWh : reading.registerWh();
        }
        if (registerWh == null) {
            return null;
        }
        EnergyRegister.Step step = EnergyRegister.count(
                session, registerWh, mayBeOld, MeterValues.impossibleKw(station.config()), station.now());
        if (step == EnergyRegister.Step.REBASED || step == EnergyRegister.Step.JUMPED) {
            station.journal().stateChanged();
        }
        return step;
    }

    private ConnectorStatus status(boolean occupied) {
        if (occupied && drawing) {
            return ConnectorStatus.CHARGING;
        }
        if (faulted()) {
            return ConnectorStatus.FAULTED;
        }
        if (!occupied) {
            return reported == null ? ConnectorStatus.UNKNOWN : ConnectorStatus.AVAILABLE;
        }
        return switch (Objects.requireNonNullElse(reported, Reported.WAITING)) {
            case CHARGING -> ConnectorStatus.CHARGING;
            case SUSPENDED_BY_CHARGER -> ConnectorStatus.SUSPENDED_BY_CHARGER;
            case SUSPENDED_BY_CAR -> ConnectorStatus.SUSPENDED_BY_CAR;
            case EMPTY, WAITING, FAULTED -> ConnectorStatus.PLUGGED_IN;
        };
    }

    private ChargerTelemetry.Builder describe(@Nullable OcppSession session) {
        return ChargerTelemetry.newBuilder()
                .setSiteId(station.stored().getSiteId())
                .setChargerId(station.stored().getChargerId())
                .setConnectorId(id())
                .setSessionId(session == null ? null : session.getSessionId())
                .setDriverId(session == null ? null : session.getDriverId());
    }

    private static Double energyKwh(OcppSession session) {
        return session.getEnergyWh() / 1000;
    }
}
