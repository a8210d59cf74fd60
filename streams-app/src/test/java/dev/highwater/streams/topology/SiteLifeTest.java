package dev.highwater.streams.topology;

import static dev.highwater.streams.Inputs.cap;
import static dev.highwater.streams.Inputs.meter;
import static dev.highwater.streams.Inputs.reading;
import static dev.highwater.streams.Inputs.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.highwater.avro.Alert;
import dev.highwater.avro.AlertKind;
import dev.highwater.avro.ChargingSession;
import dev.highwater.avro.ConnectorStatus;
import dev.highwater.avro.SiteConfig;
import dev.highwater.optimizer.plan.Proposal;
import dev.highwater.schemas.topic.Topics;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SiteLifeTest extends OnTheBench {
    @Test
    void shouldKeepTheNamesThatStoredStateIsFoundUnder() {
        bench.open("lot");
        bench.send(Topics.CHARGER_TELEMETRY, reading("lot", "a", ConnectorStatus.AVAILABLE, 0, bench.now));
        bench.send(Topics.DR_SIGNALS, cap("cut", 1, bench.now).setGroup("west").build());

        assertThat(bench.driver.producedTopicNames()).contains("highwater.controller-site-events-repartition");
        assertThat(bench.driver.getAllStateStores().keySet())
                .containsExactlyInAnyOrder(
                        "unread-inputs",
                        "early-inputs",
                        "bulletins",
                        "site-profiles",
                        "site-readings",
                        "site-control",
                        "site-history");
        assertThat(bench.topology.describe().subtopologies()).hasSize(2);
        assertThat(bench.keys("site-profiles")).containsExactly("lot");
        assertThat(bench.keys("site-readings")).contains("3:lot/connector/a/1", "3:lot/connector/b/1");
        assertThat(bench.keys("site-control")).contains("3:lot/ledger", "3:lot/plan");
        assertThat(bench.keys("site-history")).contains("3:lot/day/2026-03-10");
        assertThat(bench.keys("bulletins")).containsExactly("signal/cut", "signals-of/group/4:west/cut");
        assertThat(bench.all(Topics.CHARGING_SESSIONS))
                .extracting(ChargingSession::getSessionId)
                .containsExactly("stay-a");
    }

    @Test
    void shouldApplyAChangedConfigurationAndLeaveTheRunningOneAloneForABadOne() {
        bench.open("lot");
        assertThat(bench.amps("lot")).isEqualTo(32);

        bench.send(
                Topics.SITE_CONFIG,
                SiteConfig.newBuilder(site("lot")).setLimitKw(4).build());
        bench.settle();
        assertThat(bench.amps("lot")).isEqualTo(16);

        bench.send(
                Topics.SITE_CONFIG,
                SiteConfig.newBuilder(site("lot")).setTimezone("Mars").build());
        bench.sendAt(Topics.SITE_CONFIG, site("lot"), Bench.START);
        bench.pass(Duration.ofSeconds(30));

        assertThat(bench.deadLetterReasons()).singleElement().asString().contains("timezone");
        assertThat(bench.snapshot("lot").getLimitKw()).isEqualTo(4);
        assertThat(bench.snapshot("lot").getConnectors().get(0).getSessionId()).isEqualTo("stay-a");
    }

    @Test
    void shouldForgetARemovedSiteAndEndItsAlertsButNotTouchOneWithALongerId() {
        bench.open("lot", "meter: {}");
        bench.open("lot/2");

        bench.sendBytes("site-config", "lot", null, bench.now);
        int setpoints = bench.all(Topics.SETPOINTS).size();
        bench.jump(Duration.ofHours(1));
        bench.settle();

        assertThat(bench.snapshot("lot")).isNull();
        assertThat(bench.all(Topics.ALERTS))
                .filteredOn(alert -> alert.getSiteId().equals("lot"))
                .extracting(Alert::getKind, Alert::getActive)
                .containsExactly(tuple(AlertKind.METER_STALE, true), tuple(AlertKind.METER_STALE, false));
        assertThat(bench.all(Topics.SETPOINTS).stream().skip(setpoints))
                .isNotEmpty()
                .allMatch(each -> each.getSiteId().equals("lot/2"));
        assertThat(StoreNames.OF_SITES.stream().flatMap(store -> bench.keys(store).stream()))
                .isNotEmpty()
                .allMatch(key -> key.contains("lot/2"));
    }

    @Test
    void shouldRefuseANewSiteBeyondTheLimitButStillChangeAnOldOne() {
        IntStream.rangeClosed(1, 5).forEach(i -> bench.send(Topics.SITE_CONFIG, site("lot" + i)));
        bench.send(
                Topics.SITE_CONFIG,
                SiteConfig.newBuilder(site("lot1")).setLimitKw(9).build());
        bench.settle();

        assertThat(bench.deadLetterReasons()).singleElement().asString().contains("4 sites", "--max-sites");
        assertThat(bench.snapshot("lot1").getLimitKw()).isEqualTo(9);
    }

    @Test
    void shouldControlOtherSitesWhileOneFailsAndRebuildItFromTheStore() {
        bench.open("broken");
        bench.open("sound");
        byte[] ledger = bench.store(StoreNames.CONTROL).get("6:broken/ledger");
        bench.store(StoreNames.CONTROL).put("6:broken/ledger", new byte[] {1, 2, 3});

        bench.send(Topics.SITE_CONFIG, site("broken", "billingDay: 2"));
        bench.send(Topics.BUILDING_METER, meter("broken", 1, bench.now));
        bench.send(
                Topics.DR_SIGNALS, cap("cut", 2.5, bench.now).setSiteId("sound").build());
        bench.pass(Duration.ofSeconds(30));

        assertThat(bench.amps("sound")).isEqualTo(10);
        assertThat(bench.deadLetterReasons()).singleElement().asString().contains("broken failed", "damaged");

        bench.store(StoreNames.CONTROL).put("6:broken/ledger", ledger);
        bench.pass(Duration.ofSeconds(30));

        assertThat(bench.all(Topics.ALERTS))
                .extracting(Alert::getSiteId, Alert::getKind, Alert::getActive)
                .containsExactly(
                        tuple("broken", AlertKind.CONTROLLER_FAILED, true),
                        tuple("broken", AlertKind.CONTROLLER_FAILED, false));
        assertThat(bench.snapshot("broken").getConnectors().get(0).getSessionId())
                .isEqualTo("stay-a");
    }

    @Test
    void shouldServeACarWhileItsPlanIsAwaitedAndSaySoWhenThePlanNeverComes() {
        CompletableFuture<Proposal> answer = new CompletableFuture<>();
        bench.solver = problem -> answer;
        bench.open("lot");
        assertThat(bench.amps("lot")).isEqualTo(32);
        assertThat(bench.all(Topics.ALERTS)).isEmpty();

        answer.completeExceptionally(new TimeoutException("too slow"));
        bench.settle();

        assertThat(bench.all(Topics.ALERTS)).singleElement().satisfies(alert -> {
            assertThat(alert.getKind()).isEqualTo(AlertKind.PLANNER_FAILED);
            assertThat(alert.getMessage()).contains("too slow");
        });
        assertThat(bench.meters
                        .counter("highwater.plan.fallbacks", "cause", "timeout")
                        .count())
                .isEqualTo(1);
    }
}
