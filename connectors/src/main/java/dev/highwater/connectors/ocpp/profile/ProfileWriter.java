package dev.highwater.connectors.ocpp.profile;

import dev.highwater.avro.AckResult;
import dev.highwater.avro.OcppConnector;
import dev.highwater.avro.Setpoint;
import dev.highwater.avro.SetpointAck;
import dev.highwater.connectors.ocpp.meter.DeviceClock;
import dev.highwater.connectors.ocpp.metrics.GatewayMeters;
import dev.highwater.connectors.ocpp.rpc.Caller;
import dev.highwater.connectors.ocpp.rpc.Loop;
import dev.highwater.connectors.ocpp.session.Port;
import dev.highwater.connectors.ocpp.session.PortListener;
import dev.highwater.connectors.ocpp.session.Station;
import io.github.bucket4j.Bucket;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one charger's profiles in step with its newest setpoints, and reports what became of each. */
public final class ProfileWriter implements PortListener {
    private static final Logger LOG = LoggerFactory.getLogger(ProfileWriter.class);

    private final Station station;
    private final Attempt.Line line;
    private final Loop loop;
    private final IntFunction<@Nullable Setpoint> newest;
    private final Commissioning commissioning;
    private final Set<Integer> due = new LinkedHashSet<>();
    private final Map<Integer, Installed> installed = new HashMap<>();
    private final Map<Integer, Long> triedSequence = new HashMap<>();
    private final Map<Integer, Long> settledAtNanos = new HashMap<>();

    /** A clock that stands still drifts further with every message, and must not wear the flash out. */
    private final Bucket clockRewrites = Bucket.builder()
            .addLimit(limit -> limit.capacity(4).refillGreedy(1, Duration.ofMinutes(10)))
            .build();

    private DeviceClock.Doubt writtenUnder;
    private @Nullable Attempt attempt;

    /** {@code newest} gives a connector's newest setpoint, and must have caught up with the topic. */
    public ProfileWriter(
            Station station,
            Requests requests,
            Caller caller,
            Loop loop,
            GatewayMeters meters,
            IntFunction<@Nullable Setpoint> newest) {
        this.station = station;
        this.line = new Attempt.Line(station, requests, caller, meters);
        this.loop = loop;
        this.newest = newest;
        this.commissioning = new Commissioning(station, requests, caller, this::abilitiesChanged);
        this.writtenUnder = Profile.clockDoubt(station);
        for (Port port : station.ports()) {
            Setpoint waiting = newest.apply(port.id());
            if (waiting != null && station.stored().getCleared()) {
                triedSequence.put(port.id(), waiting.getSequence());
            }
            due.add(port.id());
        }
        commissioning.restart(false);
    }

    @Override
    public void booted() {
        commissioning.restart(true);
        rewriteAll();
    }

    public void setpointArrived(int connectorId) {
        due.add(connectorId);
    }

    @Override
    public void doubtSessions() {
        commissioning.doubtSessions();
    }

    @Override
    public void began(int connectorId, String transactionId) {
        installed(connectorId).setTransaction(transactionId, null);
    }

    @Override
    public void needsProfiles(int connectorId) {
        installed(connectorId).setTransaction(null, null);
        due.add(connectorId);
    }

    @Override
    public void drew(int connectorId, double amps) {
        installed(connectorId).forgetIfExceededBy(amps, station.now());
    }

    /** Makes the next call, if the line is free and one is needed. */
    public void proceed() {
        Caller caller = line.caller();
        followClock();
        if (!caller.busy() && !commissioning.prepare()) {
            while (!caller.busy() && (attempt != null || begin())) {
                advance(Objects.requireNonNull(attempt));
            }
            if (!caller.busy()) {
                commissioning.tidy();
            }
        }
        if ((attempt != null || !due.isEmpty()) && station.ports().stream().anyMatch(Port::occupied)) {
            caller.hurry();
        }
    }

    /** Reports the setpoint that was under way when the link closed. */
    public void linkClosed() {
        Attempt current = attempt;
        if (current != null) {
            current.abandon("the link closed");
            finish(current);
        }
    }

    private boolean begin() {
        while (!due.isEmpty()) {
            int connectorId = due.iterator().next();
            due.remove(connectorId);
            Port port = station.ports().stream()
                    .filter(each -> each.id() == connectorId)
                    .findFirst()
                    .orElse(null);
            Setpoint setpoint = newest.apply(connectorId);
            if (port != null && (setpoint == null || !wasRejected(port, setpoint))) {
                boolean tried = setpoint != null
                        && Objects.equals(
                                triedSequence.put(connectorId, setpoint.getSequence()), setpoint.getSequence());
                attempt = new Attempt(line, port, installed(connectorId), setpoint, tried);
                return true;
            }
        }
        return false;
    }

    /** The controller has been told that it is not in force, and may have given its current to others. */
    private static boolean wasRejected(Port port, Setpoint setpoint) {
        return Objects.equals(port.stored().getRejectedSequence(), setpoint.getSequence());
    }

    private void advance(Attempt current) {
        if (current.troubled() && due.contains(current.port().id())) {
            current.abandon("superseded");
        }
        if (!current.advance()) {
            finish(current);
        }
    }

    private void finish(Attempt done) {
        attempt = null;
        int connectorId = done.port().id();
        if (done.wrote()) {
            long settling = Duration.ofSeconds(station.quirks().settleSeconds()).toNanos();
            settledAtNanos.put(connectorId, System.nanoTime() + settling);
        }
        Setpoint setpoint = done.setpoint();
        if (setpoint == null) {
            if (done.troubled()) {
                LOG.warn("{} did not take a safe default on connector {}: {}", station, connectorId, done.detail());
            }
            return;
        }
        Runnable acknowledge = () -> acknowledge(setpoint, done);
        long unsettledNanos = settledAtNanos.getOrDefault(connectorId, System.nanoTime()) - System.nanoTime();
        Runnable afterSettling = done.result() == AckResult.ACCEPTED && unsettledNanos > 0
                ? () -> loop.after(Duration.ofNanos(unsettledNanos), acknowledge)
                : acknowledge;
        if (remember(done, setpoint)) {
            station.journal().stateChanged();
            station.journal().flush(afterSettling);
        } else {
            afterSettling.run();
        }
    }

    /** Notes what the next gateway must know before the controller is told; false when that is nothing. */
    private static boolean remember(Attempt done, Setpoint setpoint) {
        OcppConnector stored = done.port().stored();
        double fallbackAmps = done.lease().fallbackAmps();
        if (done.result() == AckResult.REJECTED) {
            stored.setRejectedSequence(setpoint.getSequence());
            return true;
        }
        if (done.result() == AckResult.ACCEPTED && stored.getFallbackAmps() != fallbackAmps) {
            stored.setFallbackAmps(fallbackAmps);
            return true;
        }
        return false;
    }

    private void acknowledge(Setpoint setpoint, Attempt done) {
        line.meters().acknowledged(done.result());
        station.journal()
                .add(SetpointAck.newBuilder()
                        .setSiteId(setpoint.getSiteId())
                        .setChargerId(setpoint.getChargerId())
                        .setConnectorId(setpoint.getConnectorId())
                        .setSequence(setpoint.getSequence())
                        .setResult(done.result())
                        .setTime(station.now())
                        .setDetail(done.detail())
                        .build());
        station.journal().flush(() -> {});
    }

    private void followClock() {
        DeviceClock.Doubt doubt = Profile.clockDoubt(station);
        if (doubt.differsFrom(writtenUnder) && clockRewrites.tryConsume(1)) {
            writtenUnder = doubt;
            long offsetSeconds = station.deviceClock().offsetSeconds();
            if (offsetSeconds != station.stored().getClockOffsetSeconds()) {
                if (offsetSeconds != 0) {
                    LOG.warn("{} has a clock that is {} s off, so its leases are cut short", station, offsetSeconds);
                }
                station.stored().setClockOffsetSeconds(offsetSeconds);
                station.journal().stateChanged();
            }
            rewriteAll();
        }
    }

    /** An answer that came late: profiles already sent may have been refused for it, so ask for new setpoints. */
    private void abilitiesChanged() {
        if (!settledAtNanos.isEmpty() || attempt != null) {
            rewriteAll();
            station.announce();
        }
        station.journal().flush(() -> {});
    }

    /** An attempt under way is dropped, and its answer lands in a record that nobody reads any more. */
    private void rewriteAll() {
        attempt = null;
        installed.clear();
        station.ports().forEach(port -> due.add(port.id()));
    }

    private Installed installed(int connectorId) {
        return installed.computeIfAbsent(connectorId, id -> new Installed());
    }
}
