package dev.highwater.simulator.ocpp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.simulator.audit.Flow;
import dev.highwater.simulator.field.ChargerFlaws;
import dev.highwater.simulator.field.Flaws;
import dev.highwater.simulator.field.Load;
import dev.highwater.simulator.field.NoFlaws;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A charger that obeys its profiles on its own clock, online or not, and records what each connector really drew.
 * Cars start without waiting for the gateway, and their messages are queued while the link is down. Connectors are
 * counted from 1. Thread-safe; {@link ChargerNetwork#add} makes one.
 */
public final class VirtualCharger {
    private static final int MAX_QUEUED_SAMPLES = 1000;

    private final Charger hardware;
    private final Clock clock;
    private final Flaws flawless;
    private final Phrasebook phrases;
    private final Profiles profiles;
    private final List<Outlet> outlets;
    private final Outlet.State[] told;
    private final Instant[] sampledAt;
    private final Uplink uplink;
    private final Commands commands = new Commands();
    private Flaws flaws;
    private ChargerFlaws own;
    private long callsTaken;
    private long cars;
    private boolean booted;
    private int profilesAccepted;

    VirtualCharger(Charger hardware, Protocol protocol, Clock clock, Duration meterInterval, Dialer dialer) {
        this.hardware = hardware;
        this.clock = clock;
        this.flawless = new NoFlaws(meterInterval);
        this.flaws = flawless;
        this.own = flaws.charger(hardware.id());
        this.phrases = protocol == Protocol.OCPP_1_6 ? new Phrasebook16() : new Phrasebook201();
        this.profiles = new Profiles(hardware, protocol);
        this.outlets = IntStream.rangeClosed(1, hardware.connectors())
                .mapToObj(id -> new Outlet(id, hardware, profiles, clock.instant()))
                .toList();
        this.told = new Outlet.State[outlets.size() + 1];
        this.sampledAt = new Instant[outlets.size() + 1];
        Arrays.fill(told, Outlet.State.EMPTY);
        Arrays.fill(sampledAt, clock.instant());
        this.uplink = new Uplink(this, dialer);
    }

    public Charger hardware() {
        return hardware;
    }

    public synchronized void plugIn(int connectorId, Car car) {
        Outlet outlet = outlet(connectorId);
        Transaction transaction = outlet.plugIn(
                car,
                flaws.car(
                        hardware.id() + "/" + cars++,
                        hardware,
                        clock.instant(),
                        Objects.requireNonNullElse(car.departure(), Instant.MAX)));
        Outlet.Snapshot now = outlet.snapshot();
        told[connectorId] = now.state();
        sampledAt[connectorId] = now.time();
        phrases.started(transaction, now, !uplink.isOpen()).forEach(uplink::send);
    }

    /** Does nothing to an empty connector. */
    public synchronized void unplug(int connectorId) {
        Outlet outlet = outlet(connectorId);
        Transaction transaction = outlet.transaction();
        if (transaction != null) {
            outlet.unplug();
            uplink.send(phrases.ended(transaction, outlet.snapshot(), !uplink.isOpen()));
            uplink.send(phrases.status(connectorId, outlet.snapshot()));
        }
    }

    /** Cuts the link without a goodbye, and keeps it down. */
    public synchronized void goOffline() {
        uplink.down();
    }

    /** Connects now, to the next of its gateways. */
    public synchronized void goOnline() {
        uplink.up();
    }

    public synchronized boolean isConnected() {
        return uplink.isOpen() && booted;
    }

    /** Connected, and every message so far has been answered. */
    public synchronized boolean isUpToDate() {
        return isConnected() && uplink.isIdle();
    }

    /** Why its link is down, once an attempt has failed. */
    public synchronized Optional<String> trouble() {
        return uplink.trouble();
    }

    public synchronized int profilesAccepted() {
        return profilesAccepted;
    }

    public synchronized boolean hasCar(int connectorId) {
        return outlet(connectorId).transaction() != null;
    }

    /** On each phase that its car uses. */
    public synchronized double drawAmps(int connectorId) {
        return outlet(connectorId).snapshot().amps();
    }

    /** Of all its connectors together. */
    public double drawKw() {
        return load().kw();
    }

    /** Over all its sessions. */
    public synchronized double deliveredKwh(int connectorId) {
        return outlet(connectorId).snapshot().registerWh() / 1000;
    }

    /** Every change of its draw until now, oldest first. Before the first it drew nothing. */
    public synchronized List<Draw> history(int connectorId) {
        return outlet(connectorId).history();
    }

    /** What each car that has left took with it, oldest first. */
    public synchronized List<Double> finishedStaysKwh(int connectorId) {
        return outlet(connectorId).finishedStaysKwh();
    }

    /** A car that is already there keeps its own ways. */
    synchronized void afflict(Flaws given) {
        flaws = given;
        own = given.charger(hardware.id());
        callsTaken = 0;
        outlets.forEach(each -> outlet(each.id).afflict(given.mains(), own.onlyPower()));
    }

    void cure() {
        afflict(flawless);
    }

    synchronized Load load() {
        return outlets.stream().map(each -> outlet(each.id).load()).reduce(Load.NONE, Load::plus);
    }

    synchronized List<Flow> flows(Instant until) {
        return outlets.stream()
                .flatMap(each -> outlet(each.id).flows(until).stream())
                .toList();
    }

    synchronized void tick() {
        uplink.setDropped(own.linkDrops().cover(clock.instant()));
        uplink.tick();
        commands.runDue(clock.instant());
        for (Outlet outlet : outlets) {
            Transaction transaction = outlet.transaction();
            if (transaction != null) {
                outlet.advanceTo(clock.instant());
                report(transaction, outlet.snapshot());
            }
        }
    }

    void connected() {
        if (!booted) {
            uplink.sendFirst(new Call("BootNotification", phrases::boot, false, result -> booted = true));
        }
        outlets.forEach(
                each -> uplink.send(phrases.status(each.id, outlet(each.id).snapshot())));
    }

    /** {@code reply} gets the answer in the charger's own time; null for a call that it does not implement. */
    void takeCall(String action, JsonNode payload, Consumer<@Nullable JsonNode> reply) {
        commands.add(clock.instant(), own.answerDelay().apply(callsTaken++), () -> {
            JsonNode answer = obey(action, payload);
            return () -> reply.accept(answer);
        });
    }

    private @Nullable JsonNode obey(String action, JsonNode payload) {
        outlets.forEach(outlet -> outlet.advanceTo(clock.instant()));
        String status = switch (action) {
            case "SetChargingProfile" -> setProfile(payload) ? "Accepted" : "Rejected";
            case "ClearChargingProfile" -> clearProfiles(payload) ? "Accepted" : "Unknown";
            default -> null;
        };
        outlets.forEach(Outlet::react);
        return status == null ? null : Phrasebook.object().put("status", status);
    }

    private boolean setProfile(JsonNode payload) {
        int connectorId = connectorIn(payload);
        boolean accepted = profiles.set(
                connectorId,
                payload.has("csChargingProfiles")
                        ? payload.path("csChargingProfiles")
                        : payload.path("chargingProfile"),
                connectorId >= 1 && connectorId <= outlets.size()
                        ? outlets.get(connectorId - 1).transaction()
                        : null);
        profilesAccepted += accepted ? 1 : 0;
        return accepted;
    }

    private boolean clearProfiles(JsonNode payload) {
        JsonNode criteria = payload.has("chargingProfileCriteria") ? payload.path("chargingProfileCriteria") : payload;
        return profiles.clear(
                connectorIn(criteria), criteria.path("chargingProfilePurpose").asText());
    }

    private static int connectorIn(JsonNode payload) {
        return payload.path("connectorId").asInt(payload.path("evseId").asInt(-1));
    }

    private void report(Transaction transaction, Outlet.Snapshot now) {
        int id = transaction.connectorId;
        if (now.state() != told[id]) {
            told[id] = now.state();
            uplink.send(phrases.stateChanged(transaction, now, !uplink.isOpen()));
        }
        if (!now.time().isBefore(sampledAt[id].plus(own.sampleInterval())) && uplink.backlog() < MAX_QUEUED_SAMPLES) {
            sampledAt[id] = now.time();
            uplink.send(phrases.sampled(transaction, now, !uplink.isOpen()));
        }
    }

    private Outlet outlet(int connectorId) {
        Outlet outlet = outlets.get(connectorId - 1);
        outlet.advanceTo(clock.instant());
        return outlet;
    }
}
