package dev.highwater.streams.topology;

import static dev.highwater.streams.Inputs.cap;
import static dev.highwater.streams.Inputs.site;
import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.avro.DrSignal;
import dev.highwater.avro.PriceInterval;
import dev.highwater.avro.Prices;
import dev.highwater.avro.SiteConfig;
import dev.highwater.avro.TimeSpan;
import dev.highwater.schemas.topic.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AddressingTest extends OnTheBench {
    private static final String WEST = "groups: [west]";

    @Test
    void shouldBringAGroupsSignalToItsSitesAsTheyJoinLeaveAndJoinAgain() {
        bench.open("in", WEST);
        bench.open("out");
        DrSignal signal = cap("cut", 2.5, bench.now).setGroup("west").build();
        send(signal);
        bench.open("new", WEST);
        assertThat(List.of(bench.amps("in"), bench.amps("out"), bench.amps("new")))
                .containsExactly(10.0, 32.0, 10.0);

        configure(site("in"));
        assertThat(capKw("in")).isNull();
        configure(site("in", WEST));
        assertThat(capKw("in")).isEqualTo(2.5);

        send(DrSignal.newBuilder(signal)
                .setIssuedAt(signal.getIssuedAt().plusMillis(1))
                .setCancelled(true)
                .build());
        configure(site("out", WEST));
        assertThat(Stream.of("in", "out", "new").map(this::capKw)).containsOnlyNulls();
    }

    @Test
    void shouldMoveASignalToItsNewTargetInWhateverOrderItsVersionsCome() {
        bench.open("one");
        bench.open("two", WEST);
        DrSignal first = cap("cut", 2, bench.now).setSiteId("one").build();
        DrSignal second =
                cap("cut", 3, bench.now.plusSeconds(1)).setGroup("west").build();
        send(first);
        assertThat(capKw("one")).isEqualTo(2);

        send(second);
        send(first);
        assertThat(capKw("one")).isNull();
        assertThat(capKw("two")).isEqualTo(3);

        send(cap("other", 1, bench.now).setSiteId("two").build());
        send(cap("other", 1, Bench.START).setSiteId("one").build());
        assertThat(capKw("one")).isNull();

        send(cap("cut", 4, bench.now).setSiteId("one").build());
        assertThat(bench.snapshot("two").getDrSignals())
                .extracting(DrSignal::getSignalId)
                .containsExactly("other");
        assertThat(capKw("one")).isEqualTo(4);
    }

    @Test
    void shouldForgetASignalOnceItNoLongerMatters() {
        send(cap("cut", 2, bench.now).setGroup("west").build());
        assertThat(bench.keys(StoreNames.BULLETINS)).isNotEmpty();

        bench.jump(Duration.ofDays(3));
        bench.settle();

        assertThat(bench.keys(StoreNames.BULLETINS)).isEmpty();
    }

    @Test
    void shouldBringAGroupsPricesToALaterMemberAndHandWithdrawnSpansBackToTheTariff() {
        String tariff = "tariff: {energy: 0.1}";
        Instant start = Instant.parse("2026-03-10T10:00:00Z");
        bench.open("early", WEST, tariff);
        bench.open("leaver", WEST, tariff);
        bench.send(
                Topics.PRICES,
                Prices.newBuilder()
                        .setGroup("west")
                        .setIntervals(List.of(new PriceInterval(start, start.plus(Duration.ofHours(1)), 0.7)))
                        .build());
        bench.send(
                Topics.PRICES,
                Prices.newBuilder()
                        .setGroup("west")
                        .setIntervals(List.of())
                        .setWithdrawn(List.of(new TimeSpan(start.plusSeconds(900), start.plusSeconds(1800))))
                        .build());
        bench.open("late", WEST, tariff);
        configure(site("leaver", tariff));

        bench.jump(Duration.ofMinutes(45));
        bench.settle();

        assertThat(pricesPaid("early")).containsExactly(0.7, 0.1, 0.7);
        assertThat(pricesPaid("late")).containsExactly(0.7, 0.1, 0.7);
        assertThat(pricesPaid("leaver")).containsExactly(0.1, 0.1, 0.1);
    }

    private void send(DrSignal signal) {
        bench.send(Topics.DR_SIGNALS, signal);
        bench.settle();
    }

    private void configure(SiteConfig config) {
        bench.send(Topics.SITE_CONFIG, config);
        bench.settle();
    }

    private Double capKw(String siteId) {
        return bench.snapshot(siteId).getDrChargingCapKw();
    }

    private List<Double> pricesPaid(String siteId) {
        return bench.snapshot(siteId).getToday().stream()
                .map(dev.highwater.avro.LoadStep::getPricePerKwh)
                .toList();
    }
}
