package dev.highwater.connectors.ocpp.link;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.avro.ChargerTelemetry;
import dev.highwater.connectors.ocpp.dialect.Courtesies;
import dev.highwater.connectors.ocpp.fleet.Fleet;
import dev.highwater.connectors.ocpp.fleet.Listing;
import dev.highwater.connectors.ocpp.metrics.GatewayMeters.Fault;
import dev.highwater.connectors.ocpp.rpc.Frame;
import dev.highwater.connectors.ocpp.rpc.Loop;
import dev.highwater.connectors.ocpp.rpc.OcppVersion;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import org.eclipse.jetty.websocket.api.StatusCode;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection of one charger, from its opening to the report that it is gone. It catches up with Kafka before it
 * writes a profile, so it knows every setpoint that an earlier link, on any gateway, can have applied. Its public
 * methods may be called from any thread.
 */
public final class ChargerLink implements Fleet.Watcher {
    private static final Logger LOG = LoggerFactory.getLogger(ChargerLink.class);
    private static final int MAX_WAITING_CALLS = 128;
    private static final Duration PING_EVERY = Duration.ofSeconds(30);
    private static final int MAX_UNANSWERED_PINGS = 3;

    private final Services services;
    private final Listing listing;
    private final OcppVersion version;
    private final Wire wire;
    private final Loop loop;
    private final Queue<Conversation.Incoming> inbox = new ArrayDeque<>();
    private @Nullable Conversation conversation;
    private Loop.Timer watchdog = () -> {};
    private Instant lastHeard;
    private int silentRounds;
    private boolean closed;

    /** All links of one charger must be given the same {@code thread}. */
    public ChargerLink(
            Services services, Listing listing, OcppVersion version, Wire wire, ScheduledExecutorService thread) {
        this.services = services;
        this.listing = listing;
        this.version = version;
        this.wire = wire;
        this.loop = new Loop(thread, this::failed);
        this.lastHeard = services.clock().instant();
    }

    public void open() {
        services.unfinishedLinks().incrementAndGet();
        services.meters().connectionsChanged(version, 1);
        LOG.debug("Charger {} connected with {}", listing, version.subprotocol());
        services.fleet().watch(listing.key(), this);
        listingChanged();
        loop.run(() -> watchdog = loop.after(PING_EVERY, this::checkAlive));
        loop.when(
                services.backbone().sync(), this::caughtUp, failure -> close(StatusCode.TRY_AGAIN_LATER, "not ready"));
    }

    public void received(Frame frame) {
        Instant now = services.clock().instant();
        loop.run(() -> {
            heard(now);
            if (!closed) {
                handle(frame, now);
            }
        });
    }

    /** A ping or a pong. */
    public void signOfLife() {
        Instant now = services.clock().instant();
        loop.run(() -> heard(now));
    }

    public void disconnected() {
        loop.run(() -> close(StatusCode.NORMAL, "closed"));
    }

    @Override
    public void setpointArrived(int connectorId) {
        loop.run(() -> {
            if (conversation != null && !closed) {
                conversation.setpointArrived(connectorId);
            }
        });
    }

    @Override
    public void stateArrived() {
        loop.run(() -> {
            if (conversation != null && services.fleet().hasMovedOnFrom(conversation.state())) {
                close(StatusCode.NORMAL, "connected again elsewhere");
            }
        });
    }

    @Override
    public void listingChanged() {
        loop.run(() -> {
            if (!services.fleet().stillLists(listing)) {
                close(StatusCode.SERVICE_RESTART, "the site file has changed");
            }
        });
    }

    @Override
    public void replaced() {
        // Published at once, so that it precedes whatever the new link says.
        loop.run(() -> {
            if (!closed) {
                publish(shutDown(StatusCode.NORMAL, "connected again"));
            }
        });
    }

    @Override
    public void gatewayStopping() {
        loop.run(() -> close(StatusCode.SHUTDOWN, "the gateway is stopping"));
    }

    private void caughtUp() {
        if (!closed) {
            String model = listing.config().getModel();
            if (model != null && !services.quirks().has(model)) {
                LOG.warn("Charger {} is of model '{}', for which no quirks are known", listing, model);
            }
            conversation = new Conversation(services, listing, version, loop, wire, inbox);
            conversation.open();
        }
    }

    private void handle(Frame frame, Instant receivedAt) {
        if (frame instanceof Frame.Call call) {
            answer(call, receivedAt);
        } else if (frame instanceof Frame.Malformed malformed) {
            services.meters().fault(Fault.MALFORMED_FRAME);
            LOG.debug("Charger {}: {}", listing, malformed.problem());
            if (malformed.callId() != null) {
                wire.send(new Frame.Failure(malformed.callId(), version.formatError(), malformed.problem()).text());
            } else if (version == OcppVersion.V201) {
                wire.send(new Frame.Failure("-1", "RpcFrameworkError", malformed.problem()).text());
            }
        } else if (conversation != null && frame instanceof Frame.Result result) {
            conversation.caller().received(result);
        } else if (conversation != null && frame instanceof Frame.Failure failure) {
            conversation.caller().received(failure);
        }
    }

    private void answer(Frame.Call call, Instant receivedAt) {
        JsonNode courtesy = Courtesies.answer(version, call, services.drivers(), receivedAt);
        if (courtesy != null) {
            wire.send(new Frame.Result(call.id(), courtesy).text());
            if (conversation != null) {
                conversation.overhear(call, courtesy);
            }
        } else if (inbox.size() >= MAX_WAITING_CALLS) {
            services.meters().fault(Fault.TOO_MANY_CALLS);
            wire.send(new Frame.Failure(call.id(), "InternalError", "too many calls are waiting").text());
        } else {
            inbox.add(new Conversation.Incoming(call, receivedAt));
            if (conversation != null) {
                conversation.answerNext();
            }
        }
    }

    private void heard(Instant now) {
        lastHeard = now;
        silentRounds = 0;
    }

    /** TCP alone would not notice a charger that lost its power or its network. */
    private void checkAlive() {
        if (silentRounds++ >= MAX_UNANSWERED_PINGS) {
            close(StatusCode.POLICY_VIOLATION, "no answer to pings");
        } else if (!closed) {
            wire.ping();
            if (conversation != null && silentRounds == 1) {
                conversation.refreshQuietConnectors();
            }
            watchdog = loop.after(PING_EVERY, this::checkAlive);
        }
    }

    private void failed(RuntimeException bug) {
        LOG.error("Dropping the link of charger {}", listing, bug);
        close(StatusCode.SERVER_ERROR, "internal error");
    }

    private void close(int status, String reason) {
        if (closed) {
            return;
        }
        List<ChargerTelemetry> offline = shutDown(status, reason);
        Conversation ended = conversation;
        loop.when(
                services.backbone().sync(),
                () -> publish(ended == null || services.fleet().hasMovedOnFrom(ended.state()) ? List.of() : offline),
                failure -> publish(List.of()));
    }

    private List<ChargerTelemetry> shutDown(int status, String reason) {
        closed = true;
        watchdog.cancel();
        wire.close(status, reason);
        services.fleet().unwatch(listing.key(), this);
        services.meters().connectionsChanged(version, -1);
        LOG.debug("Charger {} disconnected: {}", listing, reason);
        return conversation == null ? List.of() : conversation.end(lastHeard);
    }

    private void publish(List<ChargerTelemetry> offline) {
        CompletableFuture<?> stored = CompletableFuture.allOf(
                offline.stream().map(services.backbone()::publish).toArray(CompletableFuture<?>[]::new));
        loop.when(stored, services.unfinishedLinks()::decrementAndGet, failure -> {
            LOG.warn("Could not report charger {} as offline: {}", listing, failure.getMessage());
            services.unfinishedLinks().decrementAndGet();
        });
    }
}
