package dev.highwater.connectors.ocpp.link;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.avro.ChargerTelemetry;
import dev.highwater.avro.OcppCharger;
import dev.highwater.connectors.ocpp.dialect.Dialect;
import dev.highwater.connectors.ocpp.fleet.Listing;
import dev.highwater.connectors.ocpp.profile.ProfileWriter;
import dev.highwater.connectors.ocpp.rpc.Caller;
import dev.highwater.connectors.ocpp.rpc.Frame;
import dev.highwater.connectors.ocpp.rpc.Loop;
import dev.highwater.connectors.ocpp.rpc.OcppVersion;
import dev.highwater.connectors.ocpp.session.Station;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;

/** The calls in both directions on a link that has caught up with Kafka and taken over its charger's state. */
final class Conversation {
    /** A charger that has only reconnected may say nothing, while one that has booted must be heard out first. */
    private static final Duration OPENING_SILENCE = Duration.ofSeconds(1);

    private static final Duration QUIET_CONNECTOR = Duration.ofSeconds(55);

    private final Wire wire;
    private final Loop loop;
    private final Queue<Incoming> inbox;
    private final Outbox outbox;
    private final Station station;
    private final Dialect dialect;
    private final Caller caller;
    private final ProfileWriter writer;
    private final Set<Wait> waits = new HashSet<>();
    private boolean answering;
    private boolean mayCall;
    private boolean awaitsOurReply;
    private boolean ended;

    /** A call from the charger. */
    record Incoming(Frame.Call call, Instant receivedAt) {}

    /** A timer that ends with the link. What its task leaves to publish or to ask is seen to. */
    private final class Wait implements Loop.Timer {
        private final Loop.Timer timer;

        Wait(Duration delay, Runnable task) {
            timer = loop.after(delay, () -> {
                waits.remove(this);
                task.run();
                outbox.flushRecords();
                proceed();
            });
        }

        @Override
        public void cancel() {
            timer.cancel();
            waits.remove(this);
        }
    }

    Conversation(Services services, Listing listing, OcppVersion version, Loop loop, Wire wire, Queue<Incoming> inbox) {
        this.wire = wire;
        this.loop = loop;
        this.inbox = inbox;
        OcppCharger state =
                services.fleet().takeOver(listing.key(), UUID.randomUUID().toString());
        outbox = new Outbox(services.backbone(), loop, state);
        station = new Station(listing.config(), state, services.quirks(), services.clock(), outbox, this::after);
        dialect = Dialect.of(version, station, services.drivers(), services.meters());
        caller = new Caller(loop, wire::send, services.callTimeout(), this::answered);
        writer = new ProfileWriter(
                station,
                dialect.requests(),
                caller,
                services.meters(),
                connectorId -> services.fleet().setpoint(listing.key(), connectorId));
        station.reportTo(writer);
    }

    void open() {
        Incoming first = inbox.peek();
        if (first == null || !first.call().action().equals("BootNotification")) {
            station.announce();
        }
        outbox.stateChanged();
        outbox.flush(() -> {});
        after(OPENING_SILENCE, () -> mayCall = true);
        answerNext();
    }

    OcppCharger state() {
        return station.stored();
    }

    Caller caller() {
        return caller;
    }

    void setpointArrived(int connectorId) {
        writer.setpointArrived(connectorId);
        proceed();
    }

    /** Calls are handled in order, and each is answered only once its records are in Kafka. */
    void answerNext() {
        while (!answering && !ended && !inbox.isEmpty()) {
            Incoming next = inbox.remove();
            Frame.Call call = next.call();
            JsonNode reply = dialect.answer(call, next.receivedAt());
            if (reply == null) {
                wire.send(new Frame.Failure(call.id(), "NotImplemented", "this action is not supported").text());
                continue;
            }
            answering = true;
            // Until these two replies the charger knows neither that it is accepted nor its transaction's id.
            awaitsOurReply =
                    call.action().equals("BootNotification") || call.action().equals("StartTransaction");
            outbox.flush(() -> {
                wire.send(new Frame.Result(call.id(), dialect.upToDate(reply)).text());
                answering = false;
                awaitsOurReply = false;
                mayCall = true;
                proceed();
                answerNext();
            });
        }
    }

    /** A call that has been answered without us. */
    void overhear(Frame.Call call, JsonNode reply) {
        dialect.overhear(call, reply);
        outbox.flushRecords();
    }

    void refreshQuietConnectors() {
        if (outbox.idle()) {
            station.refresh(QUIET_CONNECTOR);
            outbox.flush(() -> {});
        }
    }

    /** Returns what to publish unless the charger has moved to another link. */
    List<ChargerTelemetry> end(Instant lastHeard) {
        ended = true;
        caller.hangUp();
        writer.linkClosed();
        outbox.close();
        List.copyOf(waits).forEach(Wait::cancel);
        return station.offline(lastHeard);
    }

    private Loop.Timer after(Duration delay, Runnable task) {
        Wait wait = new Wait(delay, task);
        waits.add(wait);
        return wait;
    }

    private void answered() {
        outbox.flushRecords();
        proceed();
    }

    private void proceed() {
        if (mayCall && !awaitsOurReply && !ended) {
            writer.proceed();
        }
    }
}
