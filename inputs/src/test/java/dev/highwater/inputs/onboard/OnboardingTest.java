package dev.highwater.inputs.onboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.avro.PastLoad;
import dev.highwater.avro.SiteHistory;
import dev.highwater.inputs.data.RecordedSession;
import dev.highwater.inputs.data.Span;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Site;
import dev.highwater.schemas.pseudonym.DriverPseudonyms;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OnboardingTest {
    private static final Instant NOW = Instant.parse("2026-06-01T00:00:00Z");
    private static final DriverPseudonyms PSEUDONYMS = DriverPseudonyms.keyedBy("a key of sixteen letters");

    private static RecordedSession twoHours(String station, int port, int hoursAgo, double kwh) {
        Instant arrival = NOW.minus(Duration.ofHours(hoursAgo));
        return new RecordedSession("s", station, port, arrival, arrival.plusSeconds(7200), kwh, null, null, "TAG1");
    }

    private static Site drafted(List<RecordedSession> sessions) {
        String yaml = new SiteDraft("007", ZoneId.of("Europe/Oslo"), null, null, sessions).yaml();
        return SiteFile.parse(yaml, Path.of("draft.yaml")).site();
    }

    @Test
    void shouldDraftChargersAndALimitThatFitTheSessions() {
        Site site = drafted(List.of(
                twoHours("a", 1, 9, 10), twoHours("a", 2, 8, 14), twoHours("b", 1, 5, 2), twoHours("fast", 1, 3, 21)));

        assertThat(site.id()).isEqualTo("007");
        assertThat(site.limitKw()).isEqualTo(12);
        assertThat(site.chargers()).extracting(Charger::connectors).containsExactly(2, 1, 1);
        assertThat(site.chargers()).extracting(Charger::maxKw).map(Math::round).containsExactly(7L, 7L, 11L);
    }

    @Test
    void shouldKeepAnyStationNameAsText() {
        List<String> names =
                List.of("x}\", priority: 9 #", "null", "a: b", "*c\\", "\u5145\u7535 \uD83D\uDD0C\uFFFF", "1.50");

        assertThat(drafted(names.stream().map(name -> twoHours(name, 1, 5, 1)).toList())
                        .chargers())
                .extracting(Charger::id)
                .containsExactlyInAnyOrderElementsOf(names);
    }

    @Test
    void shouldSendTheFinishedStaysOfEightWeeksInChunksUnderPseudonyms() {
        List<RecordedSession> hourly = IntStream.rangeClosed(1, 2000)
                .mapToObj(ago -> twoHours("a", 1, ago, 5))
                .toList();

        List<SiteHistory> records = new HistoryRecords("office", NOW).ofSessions(hourly, PSEUDONYMS);

        assertThat(records).extracting(history -> history.getSessions().size()).containsExactly(1000, 343);
        assertThat(records.get(0).getSessions().get(0).getDriverId()).isEqualTo(PSEUDONYMS.of("tag1"));
        assertThat(new HistoryRecords("office", NOW.plus(Duration.ofDays(57))).ofSessions(hourly, PSEUDONYMS))
                .isEmpty();
    }

    @Test
    void shouldSendFineReadingsAsQuarterHours() {
        Instant start = NOW.minusSeconds(900);
        List<Span> spans =
                List.of(new Span(start, start.plusSeconds(450), 10), new Span(start.plusSeconds(450), NOW, 30));

        assertThat(new HistoryRecords("office", NOW).ofLoads(spans).get(0).getLoads())
                .containsExactly(new PastLoad(start, NOW, 20.0));
    }
}
