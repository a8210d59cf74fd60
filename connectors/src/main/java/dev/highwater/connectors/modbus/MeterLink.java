package dev.highwater.connectors.modbus;

import com.digitalpetri.modbus.client.ModbusTcpClient;
import com.digitalpetri.modbus.exceptions.ModbusResponseException;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersRequest;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersResponse;
import com.digitalpetri.modbus.pdu.ReadInputRegistersRequest;
import com.digitalpetri.modbus.pdu.ReadInputRegistersResponse;
import com.digitalpetri.modbus.tcp.client.NettyTcpClientTransport;
import dev.highwater.avro.ModbusMeterConfig;
import dev.highwater.avro.RegisterTable;
import dev.highwater.connectors.bridge.ForeignText;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** One meter's connection, made when it is needed. It only reads, and every wait is bounded. */
final class MeterLink implements AutoCloseable {
    static final int MOST_REGISTERS_A_READ = 125;

    /** The connection was there, but these registers could not be had. */
    static final class Unanswered extends IOException {
        private static final long serialVersionUID = 1L;

        Unanswered(String message) {
            super(message);
        }
    }

    /** The library would log an error each time that a meter resets its connection. The poll says what came of it. */
    private static final class QuietReset extends ChannelInboundHandlerAdapter {
        @Override
        @SuppressWarnings("FutureReturnValueIgnored") // the connection is already broken
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            context.close();
        }
    }

    private final ModbusMeterConfig config;
    private final AllowedHosts allowed;
    private volatile @Nullable ModbusTcpClient client;

    MeterLink(ModbusMeterConfig config, AllowedHosts allowed) {
        this.config = config;
        this.allowed = allowed;
    }

    /** Exactly {@code count} registers, two bytes each. */
    ByteBuffer read(RegisterTable table, int address, int count) throws IOException, InterruptedException {
        String what = "reading %d register(s) at %d".formatted(count, address);
        if (address < 0 || address + count > 0x10000) {
            throw new Unanswered(what + " would pass the last address");
        }
        ModbusTcpClient connection = connected();
        try {
            byte[] bytes = request(connection, table, address, count)
                    .toCompletableFuture()
                    .get();
            if (bytes.length != 2 * count) {
                close();
                throw new Unanswered("%s brought %d bytes".formatted(what, bytes.length));
            }
            return ByteBuffer.wrap(bytes);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof ModbusResponseException refusal) {
                throw new Unanswered(what + " was refused: " + refusal.getMessage());
            }
            // What else is in the stream can no longer be matched to a request.
            close();
            throw new Unanswered(
                    e.getCause() instanceof TimeoutException
                            ? "%s had no answer within %d s".formatted(what, config.getTimeoutSeconds())
                            : what + " failed: " + ForeignText.cause(e));
        }
    }

    private CompletionStage<byte[]> request(ModbusTcpClient connection, RegisterTable table, int address, int count) {
        return switch (table) {
            case HOLDING ->
                connection
                        .readHoldingRegistersAsync(config.getUnitId(), new ReadHoldingRegistersRequest(address, count))
                        .thenApply(ReadHoldingRegistersResponse::registers);
            case INPUT ->
                connection
                        .readInputRegistersAsync(config.getUnitId(), new ReadInputRegistersRequest(address, count))
                        .thenApply(ReadInputRegistersResponse::registers);
            case UNKNOWN -> throw new IllegalArgumentException("the table of registers is unknown to this release");
        };
    }

    private ModbusTcpClient connected() throws IOException, InterruptedException {
        ModbusTcpClient current = client;
        if (current != null && current.isConnected()) {
            return current;
        }
        close();
        // Looked up on this meter's thread; the library would do it on one that all meters share.
        String address = allowed.resolve(config.getHost()).getHostAddress();
        Duration timeout = Duration.ofSeconds(config.getTimeoutSeconds());
        ModbusTcpClient fresh = ModbusTcpClient.create(
                NettyTcpClientTransport.create(transport -> transport
                        .setHostname(address)
                        .setPort(config.getPort())
                        .setConnectTimeout(timeout)
                        .setConnectPersistent(false)
                        .setReconnectLazy(true)
                        .setPipelineCustomizer(pipeline -> pipeline.addFirst(new QuietReset()))),
                requests -> requests.setRequestTimeout(timeout));
        client = fresh;
        try {
            fresh.connectAsync().toCompletableFuture().get();
        } catch (ExecutionException e) {
            throw new IOException("cannot connect: " + ForeignText.cause(e), e);
        }
        return fresh;
    }

    @Override
    public void close() {
        ModbusTcpClient current = client;
        client = null;
        if (current != null) {
            current.disconnectAsync();
        }
    }
}
