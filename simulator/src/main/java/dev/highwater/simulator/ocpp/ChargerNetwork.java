package dev.highwater.simulator.ocpp;

import dev.highwater.optimizer.site.Charger;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Any number of virtual chargers on four threads and one clock. */
public final class ChargerNetwork implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ChargerNetwork.class);
    private static final long TICK_MILLIS = 250;
    private static final ThreadFactory THREADS = task -> {
        Thread thread = new Thread(task, "virtual-chargers");
        thread.setDaemon(true);
        return thread;
    };

    private final Clock clock;
    private final Duration meterInterval;
    private final ExecutorService io = Executors.newFixedThreadPool(2, THREADS);
    private final ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor(THREADS);
    private final HttpClient http;
    private final Queue<VirtualCharger> chargers = new ConcurrentLinkedQueue<>();

    /** {@code clock} runs the chargers' schedules and meters, and may jump ahead; timeouts run on real time. */
    public ChargerNetwork(Clock clock, Duration meterInterval) {
        this(clock, meterInterval, null);
    }

    /** A null {@code tls} trusts what the Java runtime trusts. */
    @SuppressWarnings("FutureReturnValueIgnored") // A tick logs its own failures.
    public ChargerNetwork(Clock clock, Duration meterInterval, @Nullable SSLContext tls) {
        this.clock = clock;
        this.meterInterval = meterInterval;
        HttpClient.Builder builder = HttpClient.newBuilder().executor(io);
        this.http = (tls == null ? builder : builder.sslContext(tls)).build();
        ticker.scheduleWithFixedDelay(this::tick, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
    }

    /**
     * A charger with no profiles, which connects at once and again whenever its link is lost.
     *
     * @param gateways addresses to append its id to, tried in turn
     */
    public VirtualCharger add(Charger hardware, Protocol protocol, List<URI> gateways, @Nullable String password) {
        VirtualCharger charger = new VirtualCharger(
                hardware,
                protocol,
                clock,
                meterInterval,
                new Dialer(http, gateways, hardware.id(), password, protocol));
        chargers.add(charger);
        charger.goOnline();
        return charger;
    }

    /** An address with one more path segment, such as a site's or a charger's id. */
    public static URI append(URI gateway, String segment) {
        String encoded = URLEncoder.encode(segment, StandardCharsets.UTF_8).replace("+", "%20");
        return URI.create(gateway.toString().replaceFirst("/$", "") + "/" + encoded);
    }

    public List<VirtualCharger> chargers() {
        return List.copyOf(chargers);
    }

    @Override
    public void close() {
        ticker.shutdownNow();
        chargers.forEach(VirtualCharger::goOffline);
        io.shutdown();
    }

    private void tick() {
        for (VirtualCharger charger : chargers) {
            try {
                charger.tick();
            } catch (RuntimeException e) {
                LOG.error("Virtual charger {} failed", charger.hardware().id(), e);
            }
        }
    }
}
