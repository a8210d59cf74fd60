package dev.highwater.simulator.ocpp;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.net.ConnectException;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** One charger's link and its queue of calls. Everything runs under the charger's lock. */
final class Uplink {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final long ANSWER_NANOS = Duration.ofSeconds(60).toNanos();
    private static final long RETRY_NANOS = Duration.ofSeconds(1).toNanos();

    private final VirtualCharger charger;
    private final Dialer dialer;
    private final Deque<Call> queue = new ArrayDeque<>();
    private @Nullable Connection connection;
    private @Nullable String awaitedId;
    private @Nullable String trouble;
    private boolean wanted;
    private boolean dropped;
    private long dueNanos;
    private long sentCalls;

    Uplink(VirtualCharger charger, Dialer dialer) {
        this.charger = charger;
        this.dialer = dialer;
    }

    boolean isOpen() {
        return connection != null && connection.socket != null;
    }

    boolean isIdle() {
        return queue.isEmpty();
    }

    int backlog() {
        return queue.size();
    }

    Optional<String> trouble() {
        return Optional.ofNullable(trouble);
    }

    void up() {
        wanted = true;
        if (connection == null && !dropped) {
            dial();
        }
    }

    void down() {
        wanted = false;
        lose(connection, "switched off");
    }

    /** A fault of the network, which cuts the link whether or not it is wanted. */
    void setDropped(boolean down) {
        dropped = down;
        if (down) {
            lose(connection, "its network is down");
        }
    }

    void send(Call call) {
        if (call.durable() || isOpen()) {
            queue.add(call);
            sendNext();
        }
    }

    /** Only while nothing is under way, as when the link has just opened. */
    void sendFirst(Call call) {
        queue.addFirst(call);
        sendNext();
    }

    void tick() {
        if (System.nanoTime() - dueNanos < 0) {
            return;
        }
        if (connection == null && wanted && !dropped) {
            dial();
        } else if (awaitedId != null) {
            lose(connection, "the gateway does not answer");
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The listener hears of success.
    private void dial() {
        Connection attempt = new Connection();
        connection = attempt;
        dialer.dial(attempt).exceptionally(failure -> {
            attempt.onError(null, failure.getCause() == null ? failure : failure.getCause());
            return null;
        });
    }

    private void lose(@Nullable Connection lost, String why) {
        if (lost != null && lost == connection) {
            if (lost.socket != null) {
                lost.socket.abort();
            }
            connection = null;
            awaitedId = null;
            trouble = why;
            queue.removeIf(call -> !call.durable());
            dueNanos = System.nanoTime() + ThreadLocalRandom.current().nextLong(RETRY_NANOS / 2, 2 * RETRY_NANOS);
        }
    }

    private void sendNext() {
        Call next = queue.peek();
        if (next != null && awaitedId == null && isOpen()) {
            awaitedId = Long.toString(++sentCalls);
            dueNanos = System.nanoTime() + ANSWER_NANOS;
            write(frame(2, awaitedId).add(next.action()).add(next.payload().get()));
        }
    }

    private void receive(JsonNode frame) {
        String id = frame.path(1).asText();
        if (frame.path(0).asInt() == 2) {
            Connection from = connection;
            charger.takeCall(frame.path(2).asText(), frame.path(3), reply -> {
                // An answer that outlives its link is lost.
                if (from == connection) {
                    write(
                            reply == null
                                    ? frame(4, id).add("NotImplemented").add("").add(JSON.createObjectNode())
                                    : frame(3, id).add(reply));
                }
            });
        } else if (id.equals(awaitedId) && frame.path(0).asInt() == 3) {
            awaitedId = null;
            queue.remove().onResult().accept(frame.path(2));
            sendNext();
        } else if (id.equals(awaitedId)) {
            lose(connection, "the gateway answered " + frame.path(2).asText());
        }
    }

    private static ArrayNode frame(int type, String id) {
        return JSON.createArrayNode().add(type).add(id);
    }

    private void write(ArrayNode frame) {
        Connection open = connection;
        if (open != null) {
            open.written = open.written.thenCompose(socket -> socket.sendText(frame.toString(), true));
        }
    }

    private final class Connection implements WebSocket.Listener {
        private final StringBuilder text = new StringBuilder();
        private @Nullable WebSocket socket;

        /** The client takes one message at a time. */
        private CompletableFuture<WebSocket> written = new CompletableFuture<>();

        @Override
        public void onOpen(WebSocket opened) {
            synchronized (charger) {
                if (this != connection) {
                    opened.abort();
                    return;
                }
                socket = opened;
                written.complete(opened);
                trouble = null;
                charger.connected();
                sendNext();
            }
            opened.request(Long.MAX_VALUE);
        }

        @Override
        public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
            synchronized (charger) {
                text.append(part);
                if (last && this == connection) {
                    try {
                        receive(JSON.readTree(text.toString()));
                    } catch (JsonProcessingException e) {
                        lose(this, "the gateway sent something that is not JSON");
                    }
                    text.setLength(0);
                }
            }
            return null;
        }

        @Override
        public @Nullable CompletionStage<?> onClose(WebSocket from, int status, String reason) {
            synchronized (charger) {
                lose(this, "the link closed (" + (status + " " + reason).strip() + ")");
            }
            return null;
        }

        @Override
        public void onError(@Nullable WebSocket from, Throwable cause) {
            synchronized (charger) {
                lose(this, describe(cause));
            }
        }
    }

    private static String describe(Throwable cause) {
        if (cause instanceof WebSocketHandshakeException refused) {
            return "refused with HTTP " + refused.getResponse().statusCode();
        }
        return cause instanceof ConnectException ? "nothing listens at that address" : cause.toString();
    }
}
