package dev.highwater.connectors.modbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.highwater.avro.MeterConfig;
import dev.highwater.avro.MeterReading;
import dev.highwater.avro.ModbusMeterConfig;
import dev.highwater.connectors.bridge.LoggedLines;
import dev.highwater.connectors.bridge.Sites;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.client.Start;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.testkit.TestCluster;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.Socket;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ModbusBridgeIT {
    private static final int SILENT_METERS = 20;

    private final List<MeterReading> readings = new CopyOnWriteArrayList<>();
    private final MeterRegistry metrics = new SimpleMeterRegistry();
    private final Cluster cluster = TestCluster.fresh(1);

    @AutoClose
    private final Publisher publisher = new Publisher(cluster);

    @AutoClose
    private final Follower follower =
            Follower.start(cluster, Topics.BUILDING_METER, Start.beginning(), record -> readings.add(record.value()));

    @AutoClose
    private final LoggedLines log = new LoggedLines(ModbusBridge.class.getPackage());

    @AutoClose
    private final StandInMeter silent = new StandInMeter();

    @AutoClose
    private final StandInMeter sound = new StandInMeter();

    @AutoClose
    private final ModbusBridge bridge =
            new ModbusBridge(new AllowedHosts(List.of()), cluster, publisher, metrics, InstantSource.system());

    @Test
    void shouldFollowOneSitesEditsWhileOtherMetersHang() {
        silent.fault = StandInMeter.Fault.SILENT;
        for (int i = 0; i < SILENT_METERS; i++) {
            configure("hung-" + i, silent.config().setTimeoutSeconds(3600));
        }
        until(() -> silent.requests.size() == SILENT_METERS);

        sound.floats(sound.sunSpec(40_000, 213, 124) + 28, 9000);
        sound.floats(40_004, 39, 13, 13, 13);
        configure("shop", sound.config());
        until(() -> hasRead(9));
        configure("shop", sound.config().setInvert(true));
        until(() -> hasRead(-9));

        sound.fault = StandInMeter.Fault.GATEWAY_LOST_IT;
        until(() -> metrics.counter("highwater.modbus.polls", "result", "unanswered")
                        .count()
                >= 2);
        assertThat(failing()).isEqualTo(1);
        assertThat(log.text()).containsOnlyOnce("No reading from the Modbus meter of site shop");

        Publisher.await(publisher.remove(Topics.SITE_CONFIG, "shop"));
        until(() -> sound.connections.stream().allMatch(Socket::isClosed));
        assertThat(failing()).isZero();
        assertThat(silent.requests).hasSize(SILENT_METERS);
        follower.awaitCaughtUp(Duration.ofSeconds(60));
        assertThat(readings).extracting(MeterReading::getPowerKw).containsOnly(9.0, -9.0);

        bridge.close();
        until(() -> silent.connections.stream().allMatch(Socket::isClosed));
    }

    private void configure(String siteId, ModbusMeterConfig.Builder modbus) {
        MeterConfig meter = MeterConfig.newBuilder().setModbus(modbus.build()).build();
        publisher.publishAndWait(
                Topics.SITE_CONFIG, Sites.named(siteId).setMeter(meter).build());
    }

    private boolean hasRead(double kw) {
        return readings.stream().anyMatch(reading -> reading.getSiteId().equals("shop") && reading.getPowerKw() == kw);
    }

    private double failing() {
        return metrics.get("highwater.modbus.meters.failing").gauge().value();
    }

    private static void until(Callable<Boolean> condition) {
        await().atMost(Duration.ofSeconds(60)).until(condition);
    }
}
