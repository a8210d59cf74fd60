package dev.highwater.embedded;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Finds and tries TCP ports. */
public final class Ports {
    public static final String LOOPBACK = "127.0.0.1";

    private static final Set<Integer> HANDED_OUT = ConcurrentHashMap.newKeySet();

    private Ports() {}

    /**
     * A loopback port that is free now, never the same one twice. It lies below the range that systems draw on for
     * outgoing connections, one of which could otherwise take it in the seconds that a broker needs to start.
     */
    public static int free() {
        for (int attempt = 0; attempt < 1_000; attempt++) {
            int port = ThreadLocalRandom.current().nextInt(15_000, 30_000);
            if (HANDED_OUT.add(port) && obstacle(LOOPBACK, port).isEmpty()) {
                return port;
            }
        }
        throw new UncheckedIOException(new IOException("found no free port on " + LOOPBACK));
    }

    /** Why nothing can listen there; empty when something can. */
    public static Optional<String> obstacle(String host, int port) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(InetAddress.getByName(host), port));
            return Optional.empty();
        } catch (IOException | IllegalArgumentException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }
}
