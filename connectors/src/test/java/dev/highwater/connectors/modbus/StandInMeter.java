package dev.highwater.connectors.modbus;

import dev.highwater.avro.ModbusMeterConfig;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;

/** A Modbus TCP device on loopback that refuses addresses it lacks, and misbehaves on request. */
final class StandInMeter implements AutoCloseable {
    enum Fault {
        NONE,
        SILENT,
        DRIPS,
        HANGS_UP,
        SHORT_ANSWER,
        CUT_ANSWER,
        OTHER_TRANSACTION,
        NOT_MODBUS,
        GATEWAY_LOST_IT
    }

    record Request(int unitId, int function, int address, int count) {}

    final List<Request> requests = new CopyOnWriteArrayList<>();
    final List<Socket> connections = new CopyOnWriteArrayList<>();
    volatile Fault fault = Fault.NONE;
    volatile boolean hangsUpOnUnknownAddress;
    volatile long delayMs;

    private final Map<Integer, Integer> registers = new ConcurrentHashMap<>();
    private final ServerSocket server;

    StandInMeter() {
        try {
            server = new ServerSocket(0, 50, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        inBackground(() -> {
            while (true) {
                Socket socket = server.accept();
                connections.add(socket);
                inBackground(() -> serve(socket));
            }
        });
    }

    ModbusMeterConfig.Builder config() {
        return ModbusMeterConfig.newBuilder()
                .setHost("127.0.0.1")
                .setPort(server.getLocalPort())
                .setPollSeconds(1)
                .setTimeoutSeconds(60);
    }

    StandInMeter words(int address, int... words) {
        IntStream.range(0, words.length).forEach(i -> registers.put(address + i, words[i]));
        return this;
    }

    StandInMeter floats(int address, double... values) {
        for (int i = 0; i < values.length; i++) {
            int bits = Float.floatToIntBits((float) values[i]);
            words(address + 2 * i, bits >>> 16, bits);
        }
        return this;
    }

    StandInMeter fill(int address, int count, int word) {
        return words(address, IntStream.generate(() -> word).limit(count).toArray());
    }

    /** Lays out an empty SunSpec device from pairs of id and length, and returns the address of the last model. */
    int sunSpec(int base, int... models) {
        words(base, 0x5375, 0x6E53);
        int address = base + 2;
        int last = address;
        for (int i = 0; i < models.length; i += 2) {
            last = address;
            words(address, models[i], models[i + 1]).fill(address + 2, models[i + 1], 0);
            address += 2 + models[i + 1];
        }
        words(address, 0xFFFF, 0);
        return last;
    }

    private void serve(Socket socket) throws IOException, InterruptedException {
        try (socket) {
            DataInputStream in = new DataInputStream(socket.getInputStream());
            OutputStream out = socket.getOutputStream();
            while (true) {
                int transaction = in.readUnsignedShort();
                in.skipNBytes(4);
                Request request = new Request(
                        in.readUnsignedByte(), in.readUnsignedByte(), in.readUnsignedShort(), in.readUnsignedShort());
                requests.add(request);
                Thread.sleep(delayMs);
                if (fault == Fault.HANGS_UP || (hangsUpOnUnknownAddress && !has(request))) {
                    return;
                }
                for (byte[] part : parts(frame(transaction, request))) {
                    out.write(part);
                    Thread.sleep(fault == Fault.DRIPS ? 300 : 0);
                }
            }
        }
    }

    private List<byte[]> parts(byte[] frame) {
        return switch (fault) {
            case SILENT -> List.of();
            case DRIPS ->
                IntStream.range(0, frame.length)
                        .mapToObj(i -> new byte[] {frame[i]})
                        .toList();
            case NOT_MODBUS -> List.of("HTTP/1.1 400 Bad Request\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
            default -> List.of(frame);
        };
    }

    private byte[] frame(int transaction, Request request) {
        byte[] answer = answer(request);
        return ByteBuffer.allocate(7 + answer.length)
                .putShort((short) (fault == Fault.OTHER_TRANSACTION ? transaction + 1 : transaction))
                .putShort((short) 0)
                .putShort((short) (1 + answer.length))
                .put((byte) request.unitId())
                .put(answer)
                .array();
    }

    private byte[] answer(Request request) {
        if (fault == Fault.GATEWAY_LOST_IT || !has(request)) {
            return new byte[] {(byte) (request.function() | 0x80), (byte) (has(request) ? 11 : 2)};
        }
        int count = request.count() - (fault == Fault.SHORT_ANSWER ? 1 : 0);
        ByteBuffer answer = ByteBuffer.allocate(2 + 2 * count)
                .put((byte) request.function())
                .put((byte) (2 * count));
        IntStream.range(0, count)
                .forEach(i ->
                        answer.putShort(registers.get(request.address() + i).shortValue()));
        return Arrays.copyOf(answer.array(), answer.capacity() - (fault == Fault.CUT_ANSWER ? 2 : 0));
    }

    private boolean has(Request request) {
        return request.count() <= 125
                && IntStream.range(0, request.count()).allMatch(i -> registers.containsKey(request.address() + i));
    }

    private interface Work {
        void run() throws IOException, InterruptedException;
    }

    private static void inBackground(Work work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (IOException | InterruptedException ignored) {
                // One side has closed its socket.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        server.close();
        for (Socket socket : connections) {
            socket.close();
        }
    }
}
